//! Lowering control flow.

use super::{Label, Lowering, Scope};
use crate::{
    action::Action,
    dialect::Effect,
    flow::graph::{Jump, NodeId, Op, Operand, RESULT},
    key::Key,
    values::Values,
    walk,
};
use txlab_base::Span;
use txlab_syntax::tree::{Block, Branch, Case, Expr, ExprKind, Handler, Stmt, StmtKind};

impl<'a> Lowering<'_, 'a> {
    pub(super) fn block(&mut self, block: Block<'a>) {
        for statement in block {
            if self.graph.nodes.len() > self.node_limit {
                self.graph.is_truncated = true;
                return;
            }
            self.statement(statement);
        }
    }

    fn statement(&mut self, statement: &'a Stmt<'a>) {
        let span = statement.span;
        match statement.kind {
            StmtKind::Expr(expression) => self.evaluate(expression),
            StmtKind::Declare(names) => {
                names.iter().for_each(|name| self.set_variable(name.text, Values::NULL));
            }
            StmtKind::Global(_) => {}
            StmtKind::If { branches, otherwise } => self.alternatives(branches, otherwise, false),
            StmtKind::Preprocessor { branches, otherwise } => self.alternatives(branches, otherwise, true),
            StmtKind::While { condition, body, step, test_first } => {
                if body.is_empty() && walk::any_within(condition, &|inner| self.dialect.is_clock(inner)) {
                    self.emit(Op::Act(Action::Wait), condition.span);
                }
                self.repeat(
                    body,
                    test_first,
                    &|this, go_on, stop| this.condition(condition, go_on, stop),
                    &|this| this.block(step),
                );
            }
            StmtKind::ForRange { variable, from, to, body } => self.count(variable.text, from, to, body),
            StmtKind::ForEach { key, value, collection, body } => {
                self.evaluate(collection);
                let fetched = self.label();
                if self.path(collection).is_some_and(|path| self.tested.binary_search(&path).is_ok()) {
                    // A collection known not to be empty has a first item.
                    let (place, unknown) = (self.place(collection), self.label());
                    self.test(place, Values::TRUTHY, Values::FALSY, fetched, unknown);
                    self.bind(unknown);
                }
                let next_item = |this: &mut Self, go_on, stop| {
                    this.branch(Op::Fork, span, fetched, stop);
                    this.bind(fetched);
                    key.into_iter().chain([value]).for_each(|target| this.overwrite(target));
                    this.go(go_on);
                };
                self.repeat(body, true, &next_item, &|_| {});
            }
            StmtKind::Switch { subject, cases } => self.switch(subject, cases),
            StmtKind::Try { body, handlers, finally } => self.attempt(body, handlers, finally),
            StmtKind::Raise(arguments) => self.raise(arguments, span),
            StmtKind::Return(value) => {
                match value {
                    Some(value) => self.assign(RESULT, value),
                    None => self.set(RESULT, Operand::Known(Values::NULL)),
                }
                self.leave(Jump::Return, span, 0, self.exit);
            }
            StmtKind::Break(levels) => self.leave_loop(Jump::Break, levels, span),
            StmtKind::Continue(levels) => self.leave_loop(Jump::Continue, levels, span),
            StmtKind::Label(name) => {
                let label = self.named_label(name.text);
                self.bind(label);
            }
            StmtKind::Goto(name) => {
                let label = self.named_label(name.text);
                self.branch(Op::Jump(Jump::Goto), span, label, label);
            }
        }
    }

    fn named_label(&mut self, name: &str) -> Label {
        let fresh = self.label();
        Label(*self.named_labels.entry(Key::of(name)).or_insert(fresh.0 as usize) as u32)
    }

    fn alternatives(
        &mut self,
        branches: &'a [Branch<'a>],
        otherwise: Option<Block<'a>>,
        is_preprocessor: bool,
    ) {
        let end = self.label();
        let was_guarded = self.is_guarded;
        // Per branch: where its condition starts, and the nodes that mark its two outcomes.
        let mut decisions: Vec<[NodeId; 3]> = Vec::new();
        let (mut begins, mut closes) = (false, false);
        let mut lower_body = |this: &mut Self, body: Block<'a>| {
            let before = (this.begins, this.closes);
            this.block(body);
            let (has_begin, has_close) = (this.begins > before.0, this.closes > before.1);
            begins |= has_begin && !has_close;
            if body.last().is_some_and(walk::is_jump) {
                // A close on the way out says nothing of the paths that go on.
                this.closes = before.1;
            } else {
                closes |= has_close && !has_begin;
            }
        };
        for branch in branches {
            let (then, next, start) = (self.label(), self.label(), self.here());
            self.is_preprocessor = is_preprocessor;
            self.condition(branch.condition, then, next);
            self.is_preprocessor = false;
            self.is_guarded |= self.asks_if_active(branch.condition);
            self.bind(then);
            let taken = self.here();
            self.emit(Op::Pass, branch.condition.span);
            lower_body(self, branch.body);
            self.go(end);
            self.bind(next);
            decisions.push([start, taken, self.here()]);
            self.emit(Op::Pass, branch.condition.span);
        }
        lower_body(self, otherwise.unwrap_or_default());
        self.bind(end);
        self.is_guarded = was_guarded;
        if begins || closes {
            decisions.into_iter().for_each(|decision| self.mark_decision(decision, begins));
        }
    }

    fn mark_decision(&mut self, [start, taken, skipped]: [NodeId; 3], guards_begin: bool) {
        self.graph.nodes[taken as usize].op = Op::Decision { holds: true, guards_begin };
        self.graph.nodes[skipped as usize].op = Op::Decision { holds: false, guards_begin };
        for node in &self.graph.nodes[start as usize..taken as usize] {
            if let Op::Test { place, .. } = node.op {
                let trusted_from = &mut self.graph.places[place as usize].trusted_from;
                *trusted_from = taken.min(*trusted_from);
            }
        }
    }

    pub(super) fn asks_if_active(&self, condition: &'a Expr<'a>) -> bool {
        walk::any_within(condition, &|inner| {
            walk::function_call(inner).is_some_and(|(_, arguments)| arguments.is_empty())
                && self.dialect.effect(inner) == Effect::IsActive
        })
    }

    fn repeat(
        &mut self,
        body: Block<'a>,
        test_first: bool,
        test: &dyn Fn(&mut Self, Label, Label),
        step: &dyn Fn(&mut Self),
    ) {
        let (head, inside, again, exit) = (self.label(), self.label(), self.label(), self.label());
        if !test_first {
            self.go(inside);
        }
        let (start, was_guarded) = (self.here(), self.is_guarded);
        self.bind(head);
        test(self, inside, exit);
        self.is_guarded |=
            self.graph.nodes[start as usize..].iter().any(|node| matches!(node.op, Op::TestActive));
        self.bind(inside);
        self.scopes.push(Scope::Loop { exit, again });
        self.block(body);
        self.scopes.pop();
        self.bind(again);
        step(self);
        self.go(head);
        self.keep_alive_since(start);
        self.is_guarded = was_guarded;
        self.bind(exit);
    }

    fn count(&mut self, variable: &'a str, from: &'a Expr<'a>, to: &'a Expr<'a>, body: Block<'a>) {
        let place = self.variable_place(variable);
        self.assign(place, from);
        self.evaluate(to);
        let (first, last) = (self.constant(from), self.constant(to));
        let later = match first {
            Some(Values::ZERO) => Values::POSITIVE,
            Some(Values::ONE) => Values::FILLED,
            _ => Values::ANY,
        };
        let runs_once = later != Values::ANY && last.is_some_and(|last| last.is_within(Values::POSITIVE));
        self.repeat(
            body,
            !runs_once,
            &|this, go_on, stop| this.branch(Op::Fork, to.span, go_on, stop),
            &|this| this.set_variable(variable, later),
        );
    }

    fn switch(&mut self, subject: &'a Expr<'a>, cases: &'a [Case<'a>]) {
        self.evaluate(subject);
        let exit = self.label();
        let entries: Vec<Label> = cases.iter().map(|_| self.label()).collect();
        let mut default = exit;
        for (case, &entry) in cases.iter().zip(&entries) {
            let Some(value) = case.value else {
                default = entry;
                continue;
            };
            let next = self.label();
            match self.constant(value).filter(|values| values.is_single() && self.path(subject).is_some()) {
                Some(yes) if yes.is_within(Values::FILLED) => {
                    let place = self.place(subject);
                    self.test(place, yes, !yes, entry, next);
                }
                _ => self.branch(Op::Fork, value.span, entry, next),
            }
            self.bind(next);
        }
        self.go(default);
        self.scopes.push(Scope::Loop { exit, again: exit });
        for (case, entry) in cases.iter().zip(entries) {
            self.bind(entry);
            self.block(case.body);
        }
        self.scopes.pop();
        self.bind(exit);
    }

    fn attempt(&mut self, body: Block<'a>, handlers: &'a [Handler<'a>], finally: Option<Block<'a>>) {
        let outer = self.on_error;
        let (done, mut dispatch) = (self.label(), self.label());
        let escape = if finally.is_some() { self.label() } else { outer };
        self.scopes.extend(finally.map(|block| Scope::Finally { block, on_error: outer }));
        self.on_error = dispatch;
        self.block(body);
        self.go(done);
        self.on_error = escape;
        for handler in handlers {
            let entry = self.label();
            self.bind(dispatch);
            dispatch = self.label();
            self.branch(Op::Catch(handler), handler.keyword, entry, dispatch);
            self.bind(entry);
            let known = self.caught.len();
            if let Some(name) = handler.variable {
                self.set_variable(name.text, Values::FILLED);
                self.caught.push(self.variable(name.text));
            }
            self.block(handler.body);
            self.caught.truncate(known);
            self.go(done);
        }
        self.bind(dispatch);
        self.go(escape);
        self.on_error = outer;
        if let Some(block) = finally {
            self.scopes.pop();
            self.bind(escape);
            self.block(block);
            self.emit(Op::Resume, Span::default());
        }
        self.bind(done);
        self.block(finally.unwrap_or_default());
    }

    pub(super) fn raise(&mut self, arguments: &'a [Expr<'a>], span: Span) {
        let (class, arguments) = match arguments {
            [Expr { kind: ExprKind::New { class: Some(class), arguments }, .. }] => {
                (Some(Key::of(class.text)), *arguments)
            }
            _ => (None, arguments),
        };
        arguments.iter().for_each(|argument| self.evaluate(argument));
        self.emit(Op::Raise(class), span);
    }

    fn leave_loop(&mut self, jump: Jump, levels: u32, span: Span) {
        let loops = self.scopes.iter().enumerate().rev().filter_map(|(index, scope)| match *scope {
            Scope::Loop { exit, again } => Some((index, if jump == Jump::Break { exit } else { again })),
            Scope::Finally { .. } => None,
        });
        let (kept, target) = loops.take(levels.max(1) as usize).last().unwrap_or((0, self.exit));
        self.leave(jump, span, kept, target);
    }

    /// Jumps out of all but the first `kept` scopes, running their `finally` blocks on the way.
    fn leave(&mut self, jump: Jump, span: Span, kept: usize, target: Label) {
        self.emit(Op::Jump(jump), span);
        let (scopes, on_error) = (self.scopes.clone(), self.on_error);
        while self.scopes.len() > kept {
            if let Some(Scope::Finally { block, on_error }) = self.scopes.pop() {
                self.on_error = on_error;
                self.block(block);
            }
        }
        (self.scopes, self.on_error) = (scopes, on_error);
        self.go(target);
    }
}
