//! Where a piece of code stands: the blocks around it, for the rules about a method's shape.

use crate::walk::{self, Part};
use txlab_base::Span;
use txlab_syntax::tree::{Block, Handler, Stmt};

/// One block around the code, and which of its statements holds the code.
#[derive(Debug, Clone, Copy)]
pub struct Frame<'a> {
    pub part: Part<'a>,
    pub block: Block<'a>,
    pub index: usize,
    /// The statement that the block belongs to; `None` for the method's body.
    pub owner: Option<&'a Stmt<'a>>,
}

impl<'a> Frame<'a> {
    pub fn statement(&self) -> &'a Stmt<'a> {
        &self.block[self.index]
    }

    pub fn before(&self) -> Block<'a> {
        &self.block[..self.index]
    }

    pub fn after(&self) -> Block<'a> {
        &self.block[self.index + 1..]
    }

    pub fn owner_span(&self) -> Span {
        self.owner.map_or_else(|| extent(self.block), |owner| owner.span)
    }

    pub fn is_loop(&self) -> bool {
        matches!(self.part, Part::Loop)
    }

    pub fn is_conditional(&self) -> bool {
        matches!(self.part, Part::Branch | Part::Preprocessor)
    }

    pub fn handler(&self) -> Option<&'a Handler<'a>> {
        match self.part {
            Part::Handler(handler) => Some(handler),
            _ => None,
        }
    }
}

/// The blocks around `span`, innermost first.
pub fn frames<'a>(body: Block<'a>, span: Span) -> Vec<Frame<'a>> {
    let mut frames = Vec::new();
    let mut next =
        locate(body, span).map(|index| Frame { part: Part::Body, block: body, index, owner: None });
    while let Some(frame) = next.take() {
        frames.push(frame);
        let owner = frame.statement();
        walk::blocks(owner, &mut |block, part| {
            if let Some(index) = locate(block, span) {
                next = Some(Frame { part, block, index, owner: Some(owner) });
            }
        });
    }
    frames.reverse();
    frames
}

fn locate(block: Block, span: Span) -> Option<usize> {
    let index = block.partition_point(|statement| statement.span.start <= span.start).checked_sub(1)?;
    block[index].span.contains(span).then_some(index)
}

/// From a block's first statement to its last; an empty block contains nothing.
pub fn extent(block: Block) -> Span {
    match (block.first(), block.last()) {
        (Some(first), Some(last)) => first.span.to(last.span),
        _ => Span::default(),
    }
}

/// A handler from its keyword to its last statement.
pub fn handler_extent(handler: &Handler) -> Span {
    handler.body.last().map_or(handler.keyword, |last| handler.keyword.to(last.span))
}
