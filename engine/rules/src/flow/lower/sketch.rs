//! Lowering a helper to a list of what it may do. Where nothing catches an error or counts a level,
//! the order and the conditions make no difference to the caller.

use super::Lowering;
use crate::{
    action::Action,
    dialect::Effect,
    flow::graph::{Op, Operand},
    unit::Unit,
    values::Values,
    walk,
};
use txlab_base::Span;
use txlab_syntax::tree::{Expr, ExprKind};

impl<'a> Lowering<'_, 'a> {
    /// Returns false, having added nothing, if the helper asks whether a transaction is open.
    pub(super) fn sketch(&mut self, unit: &Unit<'a>) -> bool {
        let mut effects: Vec<(Effect, Span)> = Vec::new();
        let mut changed: Vec<&'a Expr<'a>> = Vec::new();
        let mut has_hidden_read = false;
        walk::expressions(unit.body, &mut |expression| {
            if !has_hidden_read && let Some(span) = self.dialect.hidden_read(expression) {
                has_hidden_read = true;
                effects.push((Effect::Act(Action::HiddenRead), span));
            }
            if let ExprKind::Assign { target, .. } = expression.kind {
                changed.push(target);
            }
            match self.dialect.effect(expression) {
                Effect::Fills | Effect::Empties => {
                    changed.extend(walk::method_call(expression).map(|call| call.0))
                }
                effect @ (Effect::Act(_) | Effect::Local(_) | Effect::IsActive) => {
                    // The rules that report an action need each place of it.
                    let is_common =
                        matches!(effect, Effect::Local(_) | Effect::Act(Action::Unknown | Action::Log));
                    if !is_common || effects.iter().all(|known| known.0 != effect) {
                        effects.push((effect, expression.span));
                    }
                }
                _ => {}
            }
        });
        if effects.iter().any(|effect| effect.0 == Effect::IsActive) {
            return false;
        }
        self.declare_places(unit);
        for target in changed {
            let is_simple = matches!(target.kind, ExprKind::Variable(_)) || !self.globals.carried.is_empty();
            if is_simple && let Some(&place) = self.path(target).and_then(|key| self.place_ids.get(&key)) {
                self.set(place as u32, Operand::Known(Values::ANY));
            }
        }
        for (effect, span) in effects {
            let op = match effect {
                Effect::Act(action) => Op::Act(action),
                Effect::Local(unit) => {
                    self.called.push(unit);
                    Op::Call { unit, arguments: Box::default(), result: self.temporary() }
                }
                _ => continue,
            };
            self.maybe(op, span);
        }
        let mut raise = None;
        walk::statements(unit.body, &mut |statement| {
            raise = Some(statement).filter(|last| walk::is_raise(last)).or(raise)
        });
        let returns = || {
            walk::any_statement(unit.body, &|statement| {
                walk::is_jump(statement) && !walk::is_raise(statement)
            })
        };
        match raise {
            Some(raise) if unit.body.last().is_some_and(walk::is_raise) && !returns() => {
                self.emit(Op::Raise(None), raise.span)
            }
            Some(raise) => self.maybe(Op::Raise(None), raise.span),
            None => {}
        }
        true
    }

    fn maybe(&mut self, op: Op<'a>, span: Span) {
        let (done, skipped) = (self.label(), self.label());
        self.branch(Op::Fork, span, done, skipped);
        self.bind(done);
        self.emit(op, span);
        self.bind(skipped);
    }
}
