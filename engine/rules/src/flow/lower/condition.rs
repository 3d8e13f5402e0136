//! Lowering conditions, so that two ways of asking the same thing get the same answer.

use super::{Label, Lowering};
use crate::{
    dialect::{Effect, Probe},
    flow::graph::{Op, Operand, PlaceId},
    key::Key,
    values::Values,
};
use txlab_base::Span;
use txlab_syntax::tree::{BinaryOp, Expr, ExprKind, Literal, UnaryOp};

impl<'a> Lowering<'_, 'a> {
    pub(super) fn condition(&mut self, condition: &'a Expr<'a>, yes: Label, no: Label) {
        match condition.kind {
            ExprKind::Unary { operator: UnaryOp::Not, operand } => self.condition(operand, no, yes),
            ExprKind::Binary { operator, left, right } if self.is_boolean(condition) => match operator {
                BinaryOp::And | BinaryOp::Or => {
                    let second = self.label();
                    let (first_yes, first_no) =
                        if operator == BinaryOp::And { (second, no) } else { (yes, second) };
                    self.condition(left, first_yes, first_no);
                    self.bind(second);
                    self.condition(right, yes, no);
                }
                BinaryOp::Equal | BinaryOp::Identical => self.equal(left, right, operator, yes, no),
                BinaryOp::NotEqual => self.equal(left, right, BinaryOp::Equal, no, yes),
                BinaryOp::NotIdentical => self.equal(left, right, BinaryOp::Identical, no, yes),
                BinaryOp::Less => self.less(left, right, yes, no),
                BinaryOp::Greater => self.less(right, left, yes, no),
                BinaryOp::LessOrEqual => self.less(right, left, no, yes),
                _ => self.less(left, right, no, yes),
            },
            ExprKind::Call { .. } if self.dialect.effect(condition) == Effect::IsActive => {
                self.branch(Op::TestActive, condition.span, yes, no);
            }
            _ => match self.dialect.probe(condition) {
                Some((Probe::Filled | Probe::Size, subject)) => self.is_truthy(subject, yes, no),
                Some((Probe::Empty, subject)) => self.is_truthy(subject, no, yes),
                Some((Probe::Defined, subject)) => {
                    self.is_among(subject, Values::NULL, !Values::NULL, no, yes)
                }
                Some((Probe::Undefined, subject)) => {
                    self.is_among(subject, Values::NULL, !Values::NULL, yes, no)
                }
                None => self.is_truthy(condition, yes, no),
            },
        }
    }

    fn is_truthy(&mut self, subject: &'a Expr<'a>, yes: Label, no: Label) {
        self.is_among(subject, Values::TRUTHY, Values::FALSY, yes, no);
    }

    fn is_among(&mut self, subject: &'a Expr<'a>, these: Values, others: Values, yes: Label, no: Label) {
        if self.is_trusted(subject) {
            let place = self.place(subject);
            return self.test(place, these, others, yes, no);
        }
        let place = match self.operand(subject) {
            Operand::Place(place) => place,
            Operand::Known(values) if self.constant(subject).is_some() => {
                return self.go(if (values & these).is_empty() { no } else { yes });
            }
            Operand::Known(_) => self.place(subject),
        };
        self.test(place, these, others, yes, no);
    }

    pub(super) fn test(&mut self, place: PlaceId, these: Values, others: Values, yes: Label, no: Label) {
        self.using(Operand::Place(place));
        self.branch(Op::Test { place, yes: these, no: others }, Span::default(), yes, no);
    }

    fn equal(&mut self, left: &'a Expr<'a>, right: &'a Expr<'a>, operator: BinaryOp, yes: Label, no: Label) {
        let (subject, value) = match (self.constant(left), self.constant(right)) {
            (_, Some(value)) if value.is_single() && value != Values::NEGATIVE => (left, value),
            (Some(value), _) if value.is_single() && value != Values::NEGATIVE => (right, value),
            _ => return self.compare(BinaryOp::Equal, left, right, yes, no),
        };
        let is_loose = operator == BinaryOp::Equal && self.dialect.semantics().has_loose_equality;
        let is_size = matches!(self.dialect.probe(subject), Some((Probe::Size, _)));
        if (is_loose || self.is_boolean(subject)) && value == Values::TRUE {
            self.condition(subject, yes, no);
        } else if (is_loose || is_size || self.is_boolean(subject)) && value.is_within(Values::FALSY) {
            self.condition(subject, no, yes);
        } else {
            // Code seldom mixes types, so "not empty" and "not false" are read as "filled".
            let others = match value {
                Values::FALSE | Values::EMPTY | Values::ZERO => Values::TRUTHY,
                Values::TRUE => Values::FALSY,
                _ => !value,
            };
            self.is_among(subject, value, others, yes, no);
        }
    }

    fn less(&mut self, left: &'a Expr<'a>, right: &'a Expr<'a>, yes: Label, no: Label) {
        let number = |expression: &Expr| match expression.kind {
            ExprKind::Literal(Literal::Number(digits)) => digits.parse::<u32>().ok(),
            _ => None,
        };
        // As a test that a whole number is at least `bound`.
        let (subject, bound, reached, below) = match (number(left), number(right)) {
            (Some(number), None) => (right, number.saturating_add(1), yes, no),
            (None, Some(number)) => (left, number, no, yes),
            _ => return self.compare(BinaryOp::Less, left, right, yes, no),
        };
        match (bound, self.dialect.probe(subject)) {
            (1, Some((Probe::Size, _))) => self.condition(subject, reached, below),
            (0, _) => self.is_among(subject, Values::NEGATIVE, !Values::NEGATIVE, below, reached),
            (1, _) => self.is_among(subject, Values::POSITIVE, !Values::POSITIVE, reached, below),
            _ => {
                let named = |is_reached: bool| {
                    let numbers = self.numbers.iter().filter(|number| (number.0 >= bound) == is_reached);
                    numbers.fold(Values::NONE, |all, number| all | number.1)
                };
                let (small, enough) = (named(false) | !Values::FILLED, named(true));
                let (large, known_small) = (self.label(), self.label());
                self.is_among(subject, !small, small, large, known_small);
                self.bind(large);
                if !enough.is_empty() && self.is_assigned_variable(subject) {
                    let unknown = self.label();
                    self.is_among(subject, enough, !enough, reached, unknown);
                    self.bind(unknown);
                }
                let mut reads = Vec::new();
                let key = self.shape(subject, &mut reads).then(Key::of("at least")).feed(bound.into());
                let place = self.place_of_key(key, reads);
                self.test(place, Values::TRUTHY, Values::FALSY, reached, below);
                // Both ways below the bound record the same answer, which then outlives their merging.
                self.bind(known_small);
                self.test(place, Values::NONE, Values::FALSY, below, below);
            }
        }
    }

    /// Remembers the outcome of a comparison that says nothing simple about either side.
    fn compare(
        &mut self,
        operator: BinaryOp,
        left: &'a Expr<'a>,
        right: &'a Expr<'a>,
        yes: Label,
        no: Label,
    ) {
        self.evaluate(left);
        self.evaluate(right);
        if self.has_handler && [left, right].iter().all(|side| self.is_assigned_variable(side)) {
            // The first attempt of one, as in `Попыток = ?(ТранзакцияАктивна(), 1, 3)`.
            let (second, unknown) = (self.label(), self.label());
            let (left, right) = (self.place(left), self.place(right));
            self.test(left, Values::ONE, !Values::ONE, second, unknown);
            self.bind(second);
            self.test(
                right,
                Values::ONE,
                !Values::ONE,
                if operator == BinaryOp::Equal { yes } else { no },
                unknown,
            );
            self.bind(unknown);
        }
        let mut reads = Vec::new();
        let mut sides = [self.shape(left, &mut reads), self.shape(right, &mut reads)];
        if operator == BinaryOp::Equal && sides[0] > sides[1] {
            sides.swap(0, 1);
        }
        let place =
            self.place_of_key(Key::of("compare").feed(operator as u64).then(sides[0]).then(sides[1]), reads);
        self.test(place, Values::TRUTHY, Values::FALSY, yes, no);
    }
}
