//! Lowering what expressions do and what they assign.

use super::Lowering;
use crate::{
    action::Action,
    dialect::{Effect, Postcondition, Probe},
    flow::graph::{Close, Op, Operand, PlaceId, RESULT},
    unit::UnitId,
    values::Values,
    walk,
};
use txlab_base::Span;
use txlab_syntax::tree::{BinaryOp, Callee, Expr, ExprKind, Literal, UnaryOp};

impl<'a> Lowering<'_, 'a> {
    /// Lowers an expression whose value is not needed.
    pub(super) fn evaluate(&mut self, expression: &'a Expr<'a>) {
        match expression.kind {
            ExprKind::Literal(_) | ExprKind::Variable(_) => {}
            ExprKind::Assign { target, operator, value, .. } => self.assignment(target, operator, value),
            ExprKind::Binary { operator: BinaryOp::And | BinaryOp::Or, .. } => {
                let end = self.label();
                self.condition(expression, end, end);
                self.bind(end);
            }
            ExprKind::Binary { operator: BinaryOp::Coalesce, left, right } => {
                let (missing, end) = (self.label(), self.label());
                self.evaluate(left);
                self.branch(Op::Fork, left.span, end, missing);
                self.bind(missing);
                self.evaluate(right);
                self.bind(end);
            }
            ExprKind::Conditional { .. } => {
                let unused = self.temporary();
                self.assign(unused, expression);
            }
            ExprKind::Throw(error) => self.raise(std::slice::from_ref(error), expression.span),
            _ => self.perform(expression),
        }
    }

    fn perform(&mut self, expression: &'a Expr<'a>) {
        let effect = self.dialect.effect(expression);
        if let (Effect::Local(unit), ExprKind::Call { callee, arguments }) = (effect, expression.kind) {
            return self.call(expression, unit, callee, arguments);
        }
        walk::children(expression, &mut |child| self.evaluate(child));
        if let Some(span) = self.dialect.hidden_read(expression) {
            self.emit(Op::Act(Action::HiddenRead), span);
        }
        match (effect, walk::method_call(expression)) {
            (Effect::Begin, _) => {
                self.begins += 1;
                self.emit(Op::Begin, expression.span);
            }
            (Effect::Commit | Effect::Rollback, _) => {
                self.closes += 1;
                let kind = if effect == Effect::Commit { Close::Commit } else { Close::Rollback };
                self.emit(Op::Close { kind, guarded: self.is_guarded }, expression.span);
            }
            (Effect::Act(action), _) => {
                if action != Action::Log {
                    self.forget_operands(expression);
                }
                self.emit(Op::Act(action), expression.span);
            }
            (Effect::Fills, Some((receiver, ..))) => self.change(receiver, Values::FILLED),
            (Effect::Empties, Some((receiver, ..))) => self.change(receiver, Values::EMPTY),
            (Effect::Stores(field), Some((receiver, _, [_, value]))) => {
                let value = self.describe(value);
                self.store_field(receiver, field, value);
            }
            (Effect::Changes, _) => self.forget_operands(expression),
            _ => {}
        }
        match self.dialect.outcome(expression) {
            Some(Postcondition::Sets(flag)) if self.path(flag).is_some() => self.store(flag, Values::TRUE),
            Some(Postcondition::Denies(owner, questions)) if self.path(owner).is_some() => {
                for question in questions {
                    self.store_field(owner, question.called(), Operand::Known(Values::FALSE));
                }
            }
            _ => {}
        }
    }

    /// Changes a collection in place, which its other holders see too.
    fn change(&mut self, collection: &'a Expr<'a>, values: Values) {
        let place = self.place(collection);
        let was_rebound = self.graph.place(place).is_rebound;
        self.set(place, Operand::Known(values));
        self.graph.places[place as usize].is_rebound = was_rebound;
    }

    fn forget_operands(&mut self, expression: &'a Expr<'a>) {
        if matches!(expression.kind, ExprKind::Call { .. }) {
            walk::children(expression, &mut |operand| self.forget(operand));
        }
    }

    fn forget(&mut self, operand: &'a Expr<'a>) {
        if let Some(key) = self.path(operand) {
            self.emit(Op::Forget(key), operand.span);
        }
    }

    fn call(&mut self, call: &'a Expr<'a>, unit: UnitId, callee: Callee<'a>, arguments: &'a [Expr<'a>]) {
        let mut operands: Vec<Operand> = arguments.iter().map(|argument| self.operand(argument)).collect();
        for (index, parameter) in self.units[unit].parameters.iter().enumerate() {
            if arguments.get(index).is_none_or(|argument| matches!(argument.kind, ExprKind::Skipped)) {
                let default = parameter.default.map_or(Some(Values::NULL), |default| self.constant(default));
                operands.resize(operands.len().max(index + 1), Operand::Known(Values::ANY));
                operands[index] = Operand::Known(default.unwrap_or(Values::ANY));
            }
        }
        if let Callee::Method { object, .. } = callee {
            self.forget(object);
        }
        self.globals.declared.iter().for_each(|&key| self.emit(Op::Forget(key), call.span));
        for &operand in &operands {
            self.using(operand);
            if let Operand::Place(place) = operand {
                self.expose_fields(place);
            }
        }
        let result = self.place(call);
        self.called.push(unit);
        self.emit(Op::Call { unit, arguments: operands.into(), result }, call.span);
    }

    /// Evaluates an expression, and says where its value is.
    pub(super) fn operand(&mut self, expression: &'a Expr<'a>) -> Operand {
        if self.is_boolean(expression) || matches!(expression.kind, ExprKind::Conditional { .. }) {
            let place = self.temporary();
            self.assign(place, expression);
            return Operand::Place(place);
        }
        self.evaluate(expression);
        self.describe(expression)
    }

    /// Says where the value of an evaluated expression is.
    pub(super) fn describe(&mut self, expression: &'a Expr<'a>) -> Operand {
        if let Some(values) = self.constant(expression) {
            return Operand::Known(values);
        }
        let is_local_call = || matches!(self.dialect.effect(expression), Effect::Local(_));
        Operand::Known(match expression.kind {
            ExprKind::Assign { target, .. } => return self.describe(target),
            _ if self.path(expression).is_some() => return Operand::Place(self.place(expression)),
            ExprKind::Array(_) | ExprKind::Closure { .. } => Values::FILLED,
            _ if self.is_text_or_error(expression) => Values::FILLED,
            ExprKind::Call { .. } if is_local_call() => return Operand::Place(self.place(expression)),
            _ => self.dialect.result(expression),
        })
    }

    /// Whatever is made of the error being handled, or joined to a text, is taken not to be empty.
    fn is_text_or_error(&self, expression: &'a Expr<'a>) -> bool {
        match expression.kind {
            ExprKind::Binary { operator: BinaryOp::Add | BinaryOp::Concat, left, right } => {
                self.is_text_or_error(right) || self.is_text_or_error(left)
            }
            ExprKind::Literal(Literal::Text(text)) => !text.is_empty(),
            ExprKind::Literal(Literal::Quoted(text)) => text.len() > 2,
            ExprKind::Variable(name) => self.caught.contains(&self.variable(name)),
            ExprKind::Call { .. } | ExprKind::Member { .. } => {
                self.dialect.result(expression) == Values::FILLED
                    || walk::any_within(expression, &|inner| {
                        self.dialect.is_error_info(inner)
                            || (matches!(inner.kind, ExprKind::Variable(_)) && self.is_text_or_error(inner))
                    })
            }
            _ => false,
        }
    }

    pub(super) fn is_boolean(&self, expression: &'a Expr<'a>) -> bool {
        use BinaryOp::{
            And, Equal, Greater, GreaterOrEqual, Identical, Less, LessOrEqual, NotEqual, NotIdentical, Or,
        };
        match expression.kind {
            ExprKind::Unary { operator, .. } => operator == UnaryOp::Not,
            ExprKind::Binary { operator, .. } => matches!(
                operator,
                And | Or
                    | Equal
                    | NotEqual
                    | Identical
                    | NotIdentical
                    | Less
                    | LessOrEqual
                    | Greater
                    | GreaterOrEqual
            ),
            ExprKind::Call { .. } => {
                self.dialect.probe(expression).is_some_and(|(probe, _)| probe != Probe::Size)
                    || self.dialect.effect(expression) == Effect::IsActive
            }
            _ => false,
        }
    }

    fn assignment(&mut self, target: &'a Expr<'a>, operator: Option<BinaryOp>, value: &'a Expr<'a>) {
        let Some(key) = self.path(target) else {
            self.evaluate(value);
            return self.overwrite(target);
        };
        let step = match (operator, value.kind) {
            (Some(operator), _) => Some((operator, value)),
            (None, ExprKind::Binary { operator, left, right }) if self.path(left) == Some(key) => {
                Some((operator, right))
            }
            _ => None,
        };
        let counting = step.filter(|step| self.constant(step.1) == Some(Values::ONE)).map(|step| step.0);
        if counting == Some(BinaryOp::Add) {
            // Counters start at zero or above.
            self.count_step(target, [Values::ZERO, Values::ONE], Values::POSITIVE);
        } else if counting == Some(BinaryOp::Subtract) {
            self.count_step(target, [Values::ONE, Values::ZERO], Values::ANY);
        } else if operator.is_some() {
            self.evaluate(value);
            self.store(target, if operator == Some(BinaryOp::Concat) { Values::FILLED } else { Values::ANY });
        } else {
            let place = self.place(target);
            self.assign(place, value);
        }
        if let ExprKind::Index { object, .. } = target.kind
            && self.path(object).is_some_and(|object| self.tested.binary_search(&object).is_ok())
        {
            let (place, next) = (self.place(object), self.label());
            self.fill(place, next);
            self.bind(next);
        }
    }

    /// A counter is known exactly on its step between zero and one, which decides whether there is a second attempt.
    fn count_step(&mut self, counter: &'a Expr<'a>, [from, to]: [Values; 2], otherwise: Values) {
        let (place, end) = (self.place(counter), self.label());
        if self.has_handler && self.graph.place(place).is_assigned {
            let (exact, other) = (self.label(), self.label());
            self.test(place, from, !from, exact, other);
            self.bind(exact);
            self.set(place, Operand::Known(to));
            self.go(end);
            self.bind(other);
        }
        self.set(place, Operand::Known(otherwise));
        self.bind(end);
    }

    /// Makes a collection not empty without forgetting its elements.
    fn fill(&mut self, place: PlaceId, next: super::Label) {
        let empty = self.label();
        self.test(place, Values::TRUTHY, Values::FALSY, next, empty);
        self.bind(empty);
        self.set(place, Operand::Known(Values::FILLED));
    }

    /// Assigns something unknown to a target of any form.
    pub(super) fn overwrite(&mut self, target: &'a Expr<'a>) {
        match target.kind {
            _ if self.path(target).is_some() => self.store(target, Values::ANY),
            ExprKind::Array(items) => items.iter().for_each(|item| self.overwrite(item.value)),
            ExprKind::Index { object, .. } if self.path(object).is_some() => {
                self.store(object, Values::FILLED)
            }
            _ => walk::children(target, &mut |child| self.evaluate(child)),
        }
    }

    pub(super) fn assign(&mut self, place: PlaceId, value: &'a Expr<'a>) {
        let is_tested = self.tested.binary_search(&self.graph.place(place).key).is_ok();
        let matters = is_tested || place == RESULT || self.graph.place(place).reads.is_empty();
        let (yes, no, end) = (self.label(), self.label(), self.label());
        if let ExprKind::Conditional { condition, then, otherwise } = value.kind {
            self.condition(condition, yes, no);
            self.bind(yes);
            match then {
                Some(then) => self.assign(place, then),
                None => self.set(place, Operand::Known(Values::TRUTHY)),
            }
            self.go(end);
            self.bind(no);
            self.assign(place, otherwise);
        } else if matters && self.is_boolean(value) {
            self.condition(value, yes, no);
            for (label, outcome) in [(yes, Values::TRUE), (no, Values::FALSE)] {
                self.bind(label);
                self.set(place, Operand::Known(outcome));
                self.go(end);
            }
        } else {
            self.evaluate(value);
            let mut source = self.describe(value);
            if is_tested && matches!(source, Operand::Known(Values::ANY)) && self.is_repeated_question(value)
            {
                source = Operand::Place(self.place(value));
            }
            if let (true, Operand::Place(source)) = (is_tested, source) {
                // Deciding now keeps the copy and the original in step.
                self.test(source, Values::TRUTHY, Values::FALSY, yes, yes);
                self.bind(yes);
            }
            self.set(place, source);
            self.copy_fields(place, value);
        }
        self.bind(end);
    }

    fn is_repeated_question(&self, value: &'a Expr<'a>) -> bool {
        walk::method_call(value).is_some_and(|(.., arguments)| arguments.is_empty())
            && self.dialect.effect(value) == Effect::Pure
    }

    fn store(&mut self, target: &'a Expr<'a>, values: Values) {
        let place = self.place(target);
        self.set(place, Operand::Known(values));
    }

    pub(super) fn set_variable(&mut self, name: &str, values: Values) {
        let place = self.variable_place(name);
        self.set(place, Operand::Known(values));
    }

    pub(super) fn set(&mut self, place: PlaceId, value: Operand) {
        self.using(value);
        let target = &mut self.graph.places[place as usize];
        (target.is_assigned, target.is_rebound) = (true, true);
        self.emit(Op::Set { place, value }, Span::default());
    }
}
