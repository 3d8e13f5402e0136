//! Lists of statements, and matching the keywords that open and close them.

use super::{
    Keyword,
    parser::{Parser, is_boundary},
    token::{Directive, TokenKind},
};
use crate::{Message, Span, tree::Block};

impl<'a> Parser<'a> {
    /// Reads statements up to a keyword that some open block can use.
    pub fn block(&mut self) -> Block<'a> {
        let first = self.statements.len();
        loop {
            let kind = self.token.kind;
            match kind {
                TokenKind::Semicolon => {
                    self.advance();
                }
                TokenKind::Identifier if self.at_misspelt_keyword() => {}
                TokenKind::End => break,
                TokenKind::Directive(Directive::If) => self.preprocessor_statement(),
                TokenKind::Directive(_) if self.branches.is_empty() => {
                    self.advance();
                }
                TokenKind::Directive(_) => break,
                TokenKind::Keyword(keyword) if keyword.ends_block() => {
                    if self.can_use(keyword) {
                        break;
                    }
                    self.stray_closer(keyword);
                }
                _ if self.at_method() && !self.open.is_empty() => break,
                _ if self.at_method() => self.declaration(),
                _ => self.statement(),
            }
        }
        let block = self.arena.alloc_slice_copy(&self.statements[first..]);
        self.statements.truncate(first);
        block
    }

    /// A name that is not followed by what a statement needs may be a keyword typed wrongly.
    #[inline]
    pub fn at_misspelt_keyword(&mut self) -> bool {
        use TokenKind::{Dot, Equal, OpenBracket, OpenParen};
        !matches!(self.peek(1).kind, Dot | Equal | OpenParen | OpenBracket)
            && self.repair_keyword(|keyword| is_boundary(TokenKind::Keyword(keyword)))
    }

    fn can_use(&self, keyword: Keyword) -> bool {
        self.open.iter().rev().any(|&(opener, _)| match keyword {
            Keyword::ElsIf | Keyword::Else => opener == Keyword::If,
            Keyword::Except => opener == Keyword::Try,
            Keyword::EndProcedure | Keyword::EndFunction => {
                matches!(opener, Keyword::Procedure | Keyword::Function)
            }
            _ => opener.closer() == keyword,
        })
    }

    #[cold]
    fn stray_closer(&mut self, keyword: Keyword) {
        let span = self.token.span;
        // Straight under an opening keyword, it is the wrong word for that block's end.
        if let Some(&(opener, start)) = self.open.last()
            && keyword.closer() == keyword
            && self.indent(start) == self.indent(span)
        {
            self.wrong_closer(start, opener.closer());
            return;
        }
        let opener = match keyword.closer() {
            Keyword::EndIf => Keyword::If,
            Keyword::EndDo => Keyword::Do,
            Keyword::EndTry => Keyword::Try,
            Keyword::EndFunction => Keyword::Function,
            _ => Keyword::Procedure,
        };
        let message = Message::new("syntax-stray-closer").with("found", self.found());
        self.errors.add(span, message.with("opener", self.spell(opener)));
        self.advance();
        if keyword == Keyword::ElsIf {
            self.expression();
            self.eat_keyword(Keyword::Then);
        }
    }

    /// Reports the current keyword, and reads it as `closer`.
    #[cold]
    pub fn wrong_closer(&mut self, opener: Span, closer: Keyword) {
        let message = Message::new("syntax-wrong-closer").with("found", self.found());
        let message = message.with("opener", self.text(opener)).with("closer", self.spell(closer));
        self.errors.add(self.token.span, message);
        self.token.kind = TokenKind::Keyword(closer);
    }

    /// Steps over the keyword that opens a block.
    pub fn open_block(&mut self, keyword: Keyword) {
        let span = self.advance();
        self.open.push((keyword, span));
        self.descend();
    }

    /// Records that the innermost block has reached its last part: `Иначе` or `Исключение`.
    pub fn enter_last_part(&mut self, keyword: Keyword) {
        if let Some(block) = self.open.last_mut() {
            block.0 = keyword;
        }
    }

    pub fn close_block(&mut self) {
        self.depth -= 1;
        let Some((opener, start)) = self.open.pop() else { return };
        if self.eat_keyword(opener.closer()) {
            self.scope.closed.push((opener.closer(), start, self.previous));
            self.recovering = false;
        } else {
            self.unclosed_block(start, opener.closer());
        }
    }

    #[cold]
    fn unclosed_block(&mut self, start: Span, closer: Keyword) {
        self.recovering = true;
        if self.errors.is_full() {
            return;
        }
        // An inner block that lacks its end takes the outer one's. The indentation tells which it was.
        let inner = self.scope.closed.iter().find(|&&(keyword, opener, end)| {
            keyword == closer && opener.start > start.start && self.indent(end) < self.indent(opener)
        });
        let start = inner.map_or(start, |&(_, opener, _)| opener);
        let message = Message::new("syntax-unclosed-block").with("opener", self.text(start));
        self.errors.add(start, message.with("closer", self.spell(closer)));
    }

    /// How many characters stand before a span on its line.
    fn indent(&self, span: Span) -> usize {
        let before = self.source[..span.start as usize].chars().rev();
        before.take(200).take_while(|c| !matches!(c, '\n' | '\r')).count()
    }
}
