//! Assembles one routine, and compiles the control flow that the languages share.

use super::{
    Name, Value,
    code::{Address, NameId, Op, Parameter, Routine, Slot},
    fingerprint,
};
use std::rc::Rc;
use txlab_base::{LineIndex, Message, Span};
use txlab_explore::world::{Halt, HaltKind, Place};
use txlab_syntax::{
    SyntaxError,
    tree::{self, Block, Branch, Expr, Stmt, StmtKind},
};

/// A text that is being compiled.
pub struct Origin<'a> {
    pub name: Rc<str>,
    pub lines: LineIndex<'a>,
    /// The platform's own code, which call stacks leave out.
    pub hidden: bool,
}

impl<'a> Origin<'a> {
    pub fn new(name: &str, text: &'a str, hidden: bool) -> Self {
        Self { name: name.into(), lines: LineIndex::new(text), hidden }
    }

    pub fn halt(&self, kind: HaltKind, message: Message, span: Span) -> Halt {
        let place = Place { source: self.name.to_string(), line: self.lines.line(span.start) };
        Halt { kind: if self.hidden { HaltKind::Setup } else { kind }, message, place: Some(place) }
    }

    pub fn check(&self, errors: &[SyntaxError]) -> Result<(), Halt> {
        errors
            .first()
            .map_or(Ok(()), |error| Err(self.halt(HaltKind::Syntax, error.message.clone(), error.span)))
    }
}

/// Something that `break`, `continue` and `return` leave.
pub enum Enclosing {
    Loop {
        breaks: Vec<Address>,
        continues: Vec<Address>,
    },
    /// `calls` are the `Gosub`s that await the block's address.
    Finally {
        back: Slot,
        calls: Vec<Address>,
    },
}

pub struct Builder<'a> {
    pub origin: &'a Origin<'a>,
    pub routine: Routine,
    pub enclosing: Vec<Enclosing>,
    /// The first thing that the real compiler would reject.
    pub rejection: Option<Halt>,
    line: u32,
    labels: Vec<(Name, Address)>,
    gotos: Vec<(Name, Address, Span)>,
}

impl<'a> Builder<'a> {
    pub fn new(origin: &'a Origin<'a>, name: &str, owner: u32, span: Span) -> Self {
        let routine = Routine {
            id: fingerprint(&(&origin.name, name, span)),
            name: name.to_owned(),
            owner,
            source: (!origin.hidden).then(|| origin.name.clone()),
            ..Routine::default()
        };
        let line = origin.lines.line(span.start);
        Self {
            origin,
            routine,
            enclosing: Vec::new(),
            rejection: None,
            line,
            labels: Vec::new(),
            gotos: Vec::new(),
        }
    }

    pub fn declare_parameters(&mut self, method: &tree::Method) {
        self.routine.exported = method.exported;
        self.routine.is_static = method.is_static;
        for parameter in method.parameters {
            self.declare(parameter.name.text);
            self.routine.parameters.push(Parameter {
                by_reference: parameter.by_reference,
                optional: parameter.default.is_some(),
                variadic: parameter.variadic,
            });
        }
    }

    /// Makes what follows belong to the line where this span starts.
    pub fn at(&mut self, span: Span) {
        self.line = self.origin.lines.line(span.start);
    }

    pub fn here(&self) -> Address {
        self.routine.code.len() as Address
    }

    pub fn emit(&mut self, op: Op) -> Address {
        self.routine.code.push(op);
        self.routine.lines.push(self.line);
        self.here() - 1
    }

    pub fn constant(&mut self, value: Value) {
        self.routine.constants.push(value);
        self.emit(Op::Constant(self.routine.constants.len() as u32 - 1));
    }

    pub fn name(&mut self, text: &str) -> NameId {
        self.routine.names.push(Name::new(text));
        self.routine.names.len() as NameId - 1
    }

    pub fn declare(&mut self, name: &str) -> Slot {
        self.routine.locals.push(Some(Name::new(name)));
        self.routine.locals.len() as Slot - 1
    }

    pub fn temporary(&mut self) -> Slot {
        self.routine.locals.push(None);
        self.routine.locals.len() as Slot - 1
    }

    /// Pops into a new temporary.
    pub fn keep(&mut self) -> Slot {
        let slot = self.temporary();
        self.emit(Op::Bind(slot));
        slot
    }

    pub fn aim(&mut self, jump: Address, target: Address) {
        if let Op::Jump(to)
        | Op::JumpIf(_, to)
        | Op::JumpIfGiven(_, to)
        | Op::Gosub(_, to)
        | Op::Next(_, to) = &mut self.routine.code[jump as usize]
        {
            *to = target;
        }
    }

    /// Makes a jump come here.
    pub fn land(&mut self, jump: Address) {
        self.aim(jump, self.here());
    }

    pub fn reject(&mut self, message: Message, span: Span) {
        self.rejection.get_or_insert_with(|| self.origin.halt(HaltKind::Syntax, message, span));
    }

    /// Halts if the run gets here. Code that is never reached may be anything.
    pub fn halt(&mut self, kind: HaltKind, message: Message, span: Span) {
        self.at(span);
        self.routine.halts.push(Halt { kind, message, place: None });
        self.emit(Op::Halt(self.routine.halts.len() as u32 - 1));
    }

    pub fn unsupported(&mut self, name: &str, span: Span) {
        self.halt(HaltKind::Unsupported, Message::new("vm-unsupported").with("name", name), span);
    }

    pub fn begin_loop(&mut self) {
        self.enclosing.push(Enclosing::Loop { breaks: Vec::new(), continues: Vec::new() });
    }

    /// `break` comes here, and `continue` goes to `again`.
    pub fn end_loop(&mut self, again: Address) {
        if let Some(Enclosing::Loop { breaks, continues }) = self.enclosing.pop() {
            breaks.into_iter().for_each(|jump| self.land(jump));
            continues.into_iter().for_each(|jump| self.aim(jump, again));
        }
    }

    /// Runs the `finally` blocks from the innermost out to this position in `enclosing`.
    pub fn run_finally_blocks(&mut self, outermost: usize) {
        for position in (outermost..self.enclosing.len()).rev() {
            let here = self.here();
            if let Enclosing::Finally { back, calls } = &mut self.enclosing[position] {
                calls.push(here);
                let call = Op::Gosub(*back, 0);
                self.emit(call);
            }
        }
    }

    fn leave_loop(&mut self, levels: u32, again: bool, span: Span) {
        let mut loops = (0..self.enclosing.len())
            .rev()
            .filter(|&at| matches!(self.enclosing[at], Enclosing::Loop { .. }));
        let Some(position) = loops.nth((levels as usize).saturating_sub(1)) else {
            return self.reject(Message::new("vm-outside-loop"), span);
        };
        self.run_finally_blocks(position);
        let jump = self.emit(Op::Jump(0));
        if let Enclosing::Loop { breaks, continues } = &mut self.enclosing[position] {
            if again { continues } else { breaks }.push(jump);
        }
    }

    fn in_finally_guard(&self) -> bool {
        self.enclosing.iter().any(|each| matches!(each, Enclosing::Finally { .. }))
    }

    /// Returns the value on top.
    pub fn leave(&mut self) {
        if self.in_finally_guard() {
            let result = self.keep();
            self.run_finally_blocks(0);
            self.emit(Op::Load(result));
        }
        self.emit(Op::Return);
    }

    pub fn finish(mut self, result: Value, end: Span) -> Result<Rc<Routine>, Halt> {
        self.at(end);
        self.constant(result);
        self.emit(Op::Return);
        for (label, jump, span) in std::mem::take(&mut self.gotos) {
            match self.labels.iter().find(|(name, _)| *name == label) {
                Some(&(_, target)) => self.aim(jump, target),
                None => self.reject(Message::new("vm-undefined-label").with("name", label.written()), span),
            }
        }
        self.rejection.map_or(Ok(Rc::new(self.routine)), Err)
    }
}

/// A language's compiler.
pub trait Lower<'a> {
    fn code(&mut self) -> &mut Builder<'a>;

    /// Pushes the value.
    fn expression(&mut self, expression: &Expr);

    /// Compiles its own statements, and hands the others to `control_flow`.
    fn statement(&mut self, statement: &Stmt);

    fn block(&mut self, block: Block) {
        for statement in block {
            self.code().at(statement.span);
            self.statement(statement);
        }
    }

    fn defaults(&mut self, method: &tree::Method) {
        for (slot, parameter) in (0..).zip(method.parameters) {
            if let Some(default) = parameter.default {
                let given = self.code().emit(Op::JumpIfGiven(slot, 0));
                self.expression(default);
                self.code().emit(Op::Bind(slot));
                self.code().land(given);
            }
        }
    }

    /// Returns the jump that is taken when the condition is false.
    fn test(&mut self, condition: &Expr) -> Address {
        self.code().at(condition.span);
        self.expression(condition);
        self.code().emit(Op::JumpIf(false, 0))
    }

    fn choose(&mut self, condition: &Expr, then: &Expr, otherwise: &Expr) {
        let skip = self.test(condition);
        self.expression(then);
        let end = self.code().emit(Op::Jump(0));
        self.code().land(skip);
        self.expression(otherwise);
        self.code().land(end);
    }

    /// `decisive` is the truth of the left side that settles it: true for "or", false for "and".
    fn short_circuit(&mut self, decisive: bool, left: &Expr, right: &Expr) {
        let jumps = [left, right].map(|side| {
            self.expression(side);
            self.code().emit(Op::JumpIf(decisive, 0))
        });
        let code = self.code();
        code.constant((!decisive).into());
        let end = code.emit(Op::Jump(0));
        jumps.into_iter().for_each(|jump| code.land(jump));
        code.constant(decisive.into());
        code.land(end);
    }

    fn branches(&mut self, branches: &[Branch], otherwise: Option<Block>) {
        let mut ends = Vec::new();
        for branch in branches {
            let skip = self.test(branch.condition);
            self.block(branch.body);
            ends.push(self.code().emit(Op::Jump(0)));
            self.code().land(skip);
        }
        self.block(otherwise.unwrap_or_default());
        ends.into_iter().for_each(|jump| self.code().land(jump));
    }

    fn control_flow(&mut self, statement: &Stmt) {
        let span = statement.span;
        match statement.kind {
            StmtKind::If { branches, otherwise } => self.branches(branches, otherwise),
            StmtKind::While { condition, body, step, test_first } => {
                let entry = (!test_first).then(|| self.code().emit(Op::Jump(0)));
                let top = self.code().here();
                let exit = self.test(condition);
                entry.into_iter().for_each(|jump| self.code().land(jump));
                self.code().begin_loop();
                self.block(body);
                let again = self.code().here();
                self.block(step);
                let code = self.code();
                code.at(span);
                code.emit(Op::Jump(top));
                code.land(exit);
                code.end_loop(again);
            }
            StmtKind::Break(levels) => self.code().leave_loop(levels, false, span),
            StmtKind::Continue(levels) => self.code().leave_loop(levels, true, span),
            StmtKind::Label(label) => {
                let code = self.code();
                code.labels.push((Name::new(label.text), code.here()));
            }
            StmtKind::Goto(label) if !self.code().in_finally_guard() => {
                let code = self.code();
                let jump = code.emit(Op::Jump(0));
                code.gotos.push((Name::new(label.text), jump, span));
            }
            _ => self.code().unsupported("goto", span),
        }
    }
}
