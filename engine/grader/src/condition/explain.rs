//! Says why a condition does not hold: what happened, next to what was expected.

use super::{ANY_CLIENT, State, show};
use txlab_base::{Arg, Message};
use txlab_explore::world::{Datum, Halt};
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
            ExprKind::Conditional { condition, then: Some(then), otherwise } => {
                self.explain_into(if self.holds(condition)? { then } else { otherwise }, lines)
            }
            ExprKind::Binary { operator, left, right }
                if let (Some(relation), Some(subject)) = (relation(operator), self.label(left)?) =>
            {
                self.note_hidden_errors(right, lines)?;
                let actual = self.value(left)?;
                let expected = match (&actual, self.value(right)?) {
                    // A count that is held against a flag expects 1 or 0, not "yes" or "no".
                    (Datum::Number(_), Datum::Bool(holds)) => Datum::Number(u8::from(holds).into()),
                    (_, expected) => expected,
                };
                lines.push(
                    Message::new("grader-story-expected")
                        .with("subject", subject)
                        .with("actual", self.shown(left, &actual))
                        .with("relation", relation)
                        .with("expected", self.shown(left, &expected)),
                );
                Ok(())
            }
            _ if let Some((whole, part, relation)) = text_search(condition)
                && let Some(subject) = self.label(whole)? =>
            {
                lines.push(
                    Message::new("grader-story-expected")
                        .with("subject", subject)
                        .with("actual", show(&self.value(whole)?))
                        .with("relation", relation)
                        .with("expected", show(&self.value(part)?)),
                );
                Ok(())
            }
            _ => self.list_values(condition, lines),
        }
    }

    /// An expectation that counts on `A.ok` looks absurd after a failure, unless it is said that A hid it.
    fn note_hidden_errors(&self, expected: &Expr<'_>, lines: &mut Vec<Message>) -> Result<(), Halt> {
        match expected.kind {
            ExprKind::Binary { left, right, .. } => {
                self.note_hidden_errors(left, lines)?;
                self.note_hidden_errors(right, lines)
            }
            ExprKind::Member { object: &Expr { kind: ExprKind::Variable(client), .. }, name, .. }
                if matches!(name.text, "ok" | "failed") && client != ANY_CLIENT =>
            {
                let line = Message::new("grader-story-seemed-ok").with("client", client);
                if self.fact(client, "hid_error")? == Datum::Bool(true) && !lines.contains(&line) {
                    lines.push(line);
                }
                Ok(())
            }
            _ => Ok(()),
        }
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
        for line in own {
            if !lines.contains(&line) {
                lines.push(line);
            }
        }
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

fn fact_label(fact: &str, client: &str) -> Message {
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
