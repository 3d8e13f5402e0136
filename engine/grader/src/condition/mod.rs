//! The language of goals: a BSL expression over probes and the clients' facts.

mod explain;
mod facts;

pub(crate) use explain::{expectation, fact_label};
pub use facts::FACTS;
pub(crate) use facts::read as read_fact;

use crate::exercise::Probe;
use rust_decimal::Decimal;
use std::cell::OnceCell;
use txlab_base::{Arg, Message};
use txlab_explore::{
    setup::Client,
    world::{Datum, Facts, Halt, HaltKind, Status, World},
};
use txlab_syntax::{
    Arena, bsl,
    tree::{BinaryOp, Callee, Expr, ExprKind, Literal, UnaryOp},
};

/// Stands for all clients at once: a flag of any of them, the sum of counts, the texts joined.
const ANY_CLIENT: &str = "Any";

pub fn parse<'a>(arena: &'a Arena, text: &'a str) -> Result<&'a Expr<'a>, Halt> {
    let (expression, errors) = bsl::parse_expression(arena, text);
    match errors.into_iter().next() {
        None => Ok(expression),
        Some(error) => {
            Err(mistake(Message::new("goal-syntax").with("text", text).with("error", error.message)))
        }
    }
}

fn mistake(message: Message) -> Halt {
    Halt { kind: HaltKind::Setup, message, place: None }
}

/// A world as goals see it. Each probe runs at most once, and only if it is needed.
pub struct State<'a> {
    world: &'a dyn World,
    clients: &'a [Client],
    probes: &'a [Probe],
    readings: Vec<OnceCell<Result<Datum, Halt>>>,
    facts: Vec<OnceCell<Facts>>,
}

impl<'a> State<'a> {
    pub fn new(world: &'a dyn World, clients: &'a [Client], probes: &'a [Probe]) -> Self {
        Self {
            world,
            clients,
            probes,
            readings: vec![OnceCell::new(); probes.len()],
            facts: vec![OnceCell::new(); clients.len()],
        }
    }

    pub fn holds(&self, expression: &Expr<'_>) -> Result<bool, Halt> {
        match self.value(expression)? {
            Datum::Bool(value) => Ok(value),
            other => Err(mistake(Message::new("goal-not-a-condition").with("value", show(&other)))),
        }
    }

    pub fn value(&self, expression: &Expr<'_>) -> Result<Datum, Halt> {
        Ok(match expression.kind {
            ExprKind::Literal(Literal::Undefined | Literal::Null) => Datum::Nothing,
            ExprKind::Literal(Literal::Bool(value)) => Datum::Bool(value),
            ExprKind::Literal(Literal::Number(digits)) => {
                digits.parse().map_or(Datum::Nothing, Datum::Number)
            }
            ExprKind::Literal(Literal::Quoted(quoted)) => Datum::Text(bsl::unquote(quoted).to_string()),
            ExprKind::Variable(name) => self.reading(name)?,
            ExprKind::Member { object: &Expr { kind: ExprKind::Variable(client), .. }, name, .. } => {
                self.fact(client, name.text)?
            }
            ExprKind::Unary { operator: UnaryOp::Not, operand } => Datum::Bool(!self.holds(operand)?),
            ExprKind::Unary { operator: UnaryOp::Negate, operand } => {
                number(&self.value(operand)?).map_or(Datum::Nothing, |n| Datum::Number(-n))
            }
            ExprKind::Binary { operator: BinaryOp::And, left, right } => {
                Datum::Bool(self.holds(left)? && self.holds(right)?)
            }
            ExprKind::Binary { operator: BinaryOp::Or, left, right } => {
                Datum::Bool(self.holds(left)? || self.holds(right)?)
            }
            ExprKind::Binary { operator, left, right } => {
                apply(operator, &self.value(left)?, &self.value(right)?)
            }
            ExprKind::Conditional { condition, then: Some(then), otherwise } => {
                self.value(if self.holds(condition)? { then } else { otherwise })?
            }
            ExprKind::Call { callee: Callee::Function(name), arguments: [whole, part] }
                if name.text == "Contains" =>
            {
                let lower = |each| Ok::<_, Halt>(self.value(each)?.to_string().to_lowercase());
                Datum::Bool(lower(whole)?.contains(&lower(part)?))
            }
            _ => return Err(mistake(Message::new("goal-unknown-form"))),
        })
    }

    fn reading(&self, name: &str) -> Result<Datum, Halt> {
        let unknown = || mistake(Message::new("goal-unknown-probe").with("name", name));
        let index = self.probes.iter().position(|probe| probe.name == name).ok_or_else(unknown)?;
        self.readings[index].get_or_init(|| self.world.probe(&self.probes[index].code)).clone()
    }

    fn clients_named(&self, name: &str) -> Vec<usize> {
        (0..self.clients.len())
            .filter(|&index| name == ANY_CLIENT || self.clients[index].name == name)
            .collect()
    }

    fn fact_of(&self, client: usize, name: &str) -> Result<Datum, Halt> {
        let facts = self.facts[client].get_or_init(|| self.world.facts(client));
        facts::read(name, facts, self.world.status(client) == Status::Finished).ok_or_else(|| {
            mistake(Message::new("goal-unknown-fact").with("name", name).with("known", FACTS.join(", ")))
        })
    }

    fn fact(&self, client: &str, name: &str) -> Result<Datum, Halt> {
        let mut total = None;
        for index in self.clients_named(client) {
            total = Some(match (total, self.fact_of(index, name)?) {
                (Some(Datum::Bool(any)), Datum::Bool(own)) => Datum::Bool(any || own),
                (Some(Datum::Text(all)), Datum::Text(own)) => {
                    Datum::Text(format!("{all}\n{own}").trim().to_owned())
                }
                (Some(sum), own) => apply(BinaryOp::Add, &sum, &own),
                (None, own) => own,
            });
        }
        total.ok_or_else(|| mistake(Message::new("goal-unknown-client").with("name", client)))
    }
}

/// Truth counts as 1 and falsehood as 0, so that `10 - 3 * A.ok` can be written.
fn number(value: &Datum) -> Option<Decimal> {
    match value {
        Datum::Number(number) => Some(*number),
        Datum::Bool(value) => Some(Decimal::from(u8::from(*value))),
        Datum::Nothing | Datum::Text(_) => None,
    }
}

/// A wrong answer can leave anything in the base, so values of the wrong type make a goal unmet, not broken.
fn apply(operator: BinaryOp, left: &Datum, right: &Datum) -> Datum {
    let numbers = number(left).zip(number(right));
    let order = numbers.map(|(left, right)| left.cmp(&right));
    let equal = order.map_or(left == right, std::cmp::Ordering::is_eq);
    let arithmetic = |operation: fn(Decimal, Decimal) -> Option<Decimal>| {
        numbers.and_then(|(left, right)| operation(left, right)).map_or(Datum::Nothing, Datum::Number)
    };
    match operator {
        BinaryOp::Equal => Datum::Bool(equal),
        BinaryOp::NotEqual => Datum::Bool(!equal),
        BinaryOp::Less => Datum::Bool(order.is_some_and(|order| order.is_lt())),
        BinaryOp::LessOrEqual => Datum::Bool(order.is_some_and(|order| order.is_le())),
        BinaryOp::Greater => Datum::Bool(order.is_some_and(|order| order.is_gt())),
        BinaryOp::GreaterOrEqual => Datum::Bool(order.is_some_and(|order| order.is_ge())),
        BinaryOp::Add => arithmetic(Decimal::checked_add),
        BinaryOp::Subtract => arithmetic(Decimal::checked_sub),
        BinaryOp::Multiply => arithmetic(Decimal::checked_mul),
        BinaryOp::Divide => arithmetic(Decimal::checked_div),
        BinaryOp::Remainder => arithmetic(Decimal::checked_rem),
        _ => Datum::Nothing,
    }
}

/// A value as a message's argument.
pub(crate) fn show(value: &Datum) -> Arg {
    match value {
        Datum::Nothing => Message::new("grader-value-nothing").into(),
        Datum::Bool(true) => Message::new("grader-value-yes").into(),
        Datum::Bool(false) => Message::new("grader-value-no").into(),
        Datum::Number(_) => value.to_string().into(),
        Datum::Text(text) if text.is_empty() => Message::new("grader-value-nothing").into(),
        Datum::Text(text) => {
            Message::new("grader-value-text").with("text", text.chars().take(300).collect::<String>()).into()
        }
    }
}
