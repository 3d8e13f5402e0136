//! Says why a condition does not hold: what happened, next to what was expected.

use super::{ANY_CLIENT, State, show};
use txlab_base::{Arg, Message};
use txlab_explore::world::{Datum, Facts, Halt};
use txlab_syntax::tree::{BinaryOp, Callee, Expr, ExprKind};

impl State<'_> {
    pub fn explain(&self, condition: &Expr<'_>) -> Result<Vec<Message>, Halt> {
        let mut lines = Vec::new();
        self.explain_into(condition, &mut lines)?;
        Ok(lines)
    }

    fn explain_into(&self, condition: &Expr<'_>, lines: &mut Vec<Message>) -> Result<(), Halt> {
        if self.holds(condition)? {
            return Ok(());
        }
        match condition.kind {
            ExprKind::Binary { operator: BinaryOp::And, left, right } => {
                self.explain_into(left, lines)?;
                self.explain_into(right, lines)
            }
            ExprKind::Binary { operator: BinaryOp::Or, .. } => self.explain_alternatives(condition, lines),
            ExprKind::Conditional { condition, then: Some(then), otherwise } => {
                self.explain_into(if self.holds(condition)? { then } else { otherwise }, lines)
            }
            ExprKind::Binary { operator: BinaryOp::Equal, left, right } if ending_fact(left).is_some() => {
                self.explain_flag(left, lines)?;
                self.list_values(right, lines)
            }
            ExprKind::Binary { operator, left, right }
                if let (Some(relation), Some(subject)) = (relation(operator), self.subject(left)?) =>
            {
                let actual = self.value(left)?;
                self.note_hidden_errors(condition, lines)?;
                let expected = match (&actual, self.value(right)?) {
                    // A count that is held against a flag expects 1 or 0, not "yes" or "no".
                    (Datum::Number(_), Datum::Bool(holds)) => Datum::Number(u8::from(holds).into()),
                    (_, expected) => expected,
                };
                let line =
                    expectation(subject, self.shown(left, &actual), relation, self.shown(left, &expected));
                add(lines, line);
                Ok(())
            }
            _ if let Some((whole, part, relation)) = text_search(condition)
                && let Some(subject) = self.label(whole)? =>
            {
                add(
                    lines,
                    expectation(subject, show(&self.value(whole)?), relation, show(&self.value(part)?)),
                );
                Ok(())
            }
            ExprKind::Unary { operand, .. } => self.explain_flag(operand, lines),
            _ => self.explain_flag(condition, lines),
        }
    }

    fn explain_alternatives(&self, condition: &Expr<'_>, lines: &mut Vec<Message>) -> Result<(), Halt> {
        let mut alternatives = operands(condition, BinaryOp::Or);
        // That a failure would have excused it is no expectation.
        alternatives
            .retain(|each| !matches!(each.kind, ExprKind::Member { name, .. } if name.text == "injected"));
        if alternatives.len() > 1 {
            lines.push(Message::new("grader-story-alternatives"));
        }
        alternatives.into_iter().try_for_each(|each| self.explain_into(each, lines))
    }

    /// For a flag that should have had the other value.
    fn explain_flag(&self, flag: &Expr<'_>, lines: &mut Vec<Message>) -> Result<(), Halt> {
        match (ending_fact(flag), self.label(flag)?, self.value(flag)?) {
            (Some((client, fact)), _, Datum::Bool(holds)) => {
                let failed = holds == (fact == "failed");
                let key = if failed { "grader-story-should-succeed" } else { "grader-story-should-fail" };
                for client in self.clients_behind(client, fact) {
                    add(lines, Message::new(key).with("client", client));
                }
            }
            (_, Some(subject), Datum::Bool(holds)) => {
                add(
                    lines,
                    expectation(subject, show(&Datum::Bool(holds)), "equal", show(&Datum::Bool(!holds))),
                );
            }
            _ => self.list_values(flag, lines)?,
        }
        Ok(())
    }

    /// An expectation that counts on `A.ok` looks absurd after a failure, unless it is said that A hid it.
    /// That is the cause only if the condition would hold had A passed its error on, which is not so after a retry.
    fn note_hidden_errors(&self, condition: &Expr<'_>, lines: &mut Vec<Message>) -> Result<(), Halt> {
        for (index, client) in self.clients.iter().enumerate() {
            let facts = self.world.facts(index);
            if facts.error.is_none() && facts.first_error.is_some() {
                let honest = State::new(self.world, self.clients, self.probes);
                honest.facts[index].get_or_init(|| Facts { error: facts.first_error.clone(), ..facts });
                if honest.holds(condition)? {
                    add(lines, Message::new("grader-story-seemed-ok").with("client", client.name.as_str()));
                }
            }
        }
        Ok(())
    }

    /// The words for a probe, a fact, or arithmetic over them.
    fn subject(&self, expression: &Expr<'_>) -> Result<Option<Arg>, Halt> {
        let ExprKind::Binary { operator, left, right } = expression.kind else {
            return self.label(expression);
        };
        let terms = operands(expression, BinaryOp::Add);
        if terms.iter().all(|term| ending_fact(term).is_some_and(|(_, fact)| fact == "ok")) {
            return Ok(Some(Message::new("grader-successes").into()));
        }
        let sign = match operator {
            BinaryOp::Add => "+",
            BinaryOp::Subtract => "−",
            BinaryOp::Multiply => "×",
            _ => return Ok(None),
        };
        let operand = |each: &Expr<'_>| match each.kind {
            ExprKind::Literal(_) => self.value(each).map(|value| Some(show(&value))),
            _ => self.subject(each),
        };
        Ok(operand(left)?.zip(operand(right)?).map(|(left, right)| {
            Message::new("grader-arithmetic")
                .with("left", left)
                .with("sign", sign)
                .with("right", right)
                .into()
        }))
    }

    /// For a condition with no single expectation: the value of everything that it mentions.
    fn list_values(&self, expression: &Expr<'_>, lines: &mut Vec<Message>) -> Result<(), Halt> {
        let parts: Vec<&Expr<'_>> = match expression.kind {
            ExprKind::Unary { operand, .. } => vec![operand],
            ExprKind::Binary { left, right, .. } => vec![left, right],
            ExprKind::Conditional { condition, then, otherwise } => {
                [Some(condition), then, Some(otherwise)].into_iter().flatten().collect()
            }
            ExprKind::Call { arguments, .. } => arguments.iter().collect(),
            _ => Vec::new(),
        };
        for part in parts {
            self.list_values(part, lines)?;
        }
        let own: Vec<Message> = match (expression.kind, self.value(expression)?) {
            (ExprKind::Member { object, name, .. }, Datum::Bool(holds)) if name.text != "result" => self
                .clients_behind(object, name.text)
                .into_iter()
                .map(|client| fact_label(name.text, client).with("holds", if holds { "yes" } else { "no" }))
                .collect(),
            (_, value) => Vec::from_iter(self.label(expression)?.map(|subject| {
                Message::new("grader-story-value")
                    .with("subject", subject)
                    .with("actual", self.shown(expression, &value))
            })),
        };
        own.into_iter().for_each(|line| add(lines, line));
        Ok(())
    }

    /// The name of a probe or of a fact that is not a flag.
    fn label(&self, expression: &Expr<'_>) -> Result<Option<Arg>, Halt> {
        Ok(match expression.kind {
            ExprKind::Variable(name) => {
                self.probes.iter().find(|probe| probe.name == name).map(|probe| probe.label.as_str().into())
            }
            ExprKind::Member { object, name, .. }
                if name.text == "result" || !matches!(self.value(expression)?, Datum::Bool(_)) =>
            {
                Some(fact_label(name.text, &self.clients_behind(object, name.text).join(" + ")).into())
            }
            _ => None,
        })
    }

    /// The clients that a fact's value comes from, or all that it names if none adds anything to it.
    fn clients_behind(&self, client: &Expr<'_>, fact: &str) -> Vec<&str> {
        let name = if let ExprKind::Variable(name) = client.kind { name } else { ANY_CLIENT };
        let contributes = |&index: &usize| match self.fact_of(index, fact) {
            Ok(Datum::Bool(holds)) => holds,
            Ok(Datum::Number(number)) => !number.is_zero(),
            Ok(Datum::Text(text)) => !text.is_empty(),
            _ => false,
        };
        let mut named = self.clients_named(name);
        if named.iter().any(contributes) {
            named.retain(contributes);
        }
        named.iter().map(|&index| self.clients[index].name.as_str()).collect()
    }

    /// An error's kind is a code in the goal, and words for the student.
    fn shown(&self, subject: &Expr<'_>, value: &Datum) -> Arg {
        match (subject.kind, value) {
            (ExprKind::Member { name, .. }, Datum::Text(kind))
                if matches!(name.text, "error" | "first_error") =>
            {
                Message::new("grader-error-kind").with("kind", kind.as_str()).into()
            }
            _ => show(value),
        }
    }
}

/// The text and the part of `Contains` or `Not Contains`, and which of the two it is.
fn text_search<'a>(condition: &Expr<'a>) -> Option<(&'a Expr<'a>, &'a Expr<'a>, &'static str)> {
    let (call, relation) = match condition.kind {
        ExprKind::Unary { operand, .. } => (operand.kind, "lacks"),
        other => (other, "contains"),
    };
    let ExprKind::Call { callee: Callee::Function(_), arguments: [whole, part] } = call else { return None };
    Some((whole, part, relation))
}

/// What happened, beside what was expected.
pub(crate) fn expectation(subject: impl Into<Arg>, actual: Arg, relation: &str, expected: Arg) -> Message {
    Message::new("grader-story-expected")
        .with("subject", subject)
        .with("actual", actual)
        .with("relation", relation)
        .with("expected", expected)
}

fn add(lines: &mut Vec<Message>, line: Message) {
    if !lines.contains(&line) {
        lines.push(line);
    }
}

/// The client and the fact of `A.ok` or `A.failed`.
fn ending_fact<'a>(expression: &Expr<'a>) -> Option<(&'a Expr<'a>, &'a str)> {
    let ExprKind::Member { object, name, .. } = expression.kind else { return None };
    matches!(name.text, "ok" | "failed").then_some((object, name.text))
}

/// The operands of a chain of one operator.
fn operands<'e, 'a>(expression: &'e Expr<'a>, chain: BinaryOp) -> Vec<&'e Expr<'a>> {
    match expression.kind {
        ExprKind::Binary { operator, left, right } if operator == chain => {
            [operands(left, chain), operands(right, chain)].concat()
        }
        _ => vec![expression],
    }
}

pub(crate) fn fact_label(fact: &str, client: &str) -> Message {
    Message::new(format!("fact-{}", fact.replace('_', "-"))).with("client", client)
}

fn relation(operator: BinaryOp) -> Option<&'static str> {
    Some(match operator {
        BinaryOp::Equal => "equal",
        BinaryOp::NotEqual => "other",
        BinaryOp::Less => "less",
        BinaryOp::LessOrEqual => "most",
        BinaryOp::Greater => "more",
        BinaryOp::GreaterOrEqual => "least",
        _ => return None,
    })
}
