//! Comparisons and logic, and which module applies every other operator.

use super::{
    calendar::Moment,
    errors::{self, Attempt, unsupported},
    numbers::numeric,
    run::Run,
};
use std::cmp::Ordering;
use txlab_store::relational::{Engine, Value};
use txlab_syntax::sql::ast::Operator;

pub fn parse_bool(text: &str) -> Option<bool> {
    match text.trim().to_ascii_lowercase().as_str() {
        "t" | "true" | "y" | "yes" | "on" | "1" => Some(true),
        "f" | "false" | "n" | "no" | "off" | "0" => Some(false),
        _ => None,
    }
}

/// MySQL has no booleans, only 1 and 0.
pub fn boolean(engine: Engine, truth: Option<bool>) -> Value {
    match (truth, engine) {
        (None, _) => Value::Null,
        (Some(truth), Engine::InnoDb) => Value::Int(truth.into()),
        (Some(truth), Engine::Postgres) => Value::Bool(truth),
    }
}

pub fn truth(engine: Engine, value: &Value) -> Attempt<Option<bool>> {
    match (value, engine) {
        (Value::Null, _) => Ok(None),
        (Value::Bool(truth), _) => Ok(Some(*truth)),
        (_, Engine::InnoDb) => Ok(Some(numeric(engine, value)? != Value::Int(0))),
        (_, Engine::Postgres) => Err(errors::NOT_BOOLEAN.with(engine, &[]).into()),
    }
}

/// The form in which values are sorted, grouped and indexed.
pub fn sort_key(engine: Engine, value: &Value) -> Value {
    if engine == Engine::InnoDb { value.folded() } else { value.clone() }
}

impl Run<'_> {
    pub fn boolean(&self, truth: bool) -> Value {
        boolean(self.engine, Some(truth))
    }

    pub fn compare(&self, left: &Value, right: &Value) -> Attempt<Option<Ordering>> {
        let engine = self.engine;
        self.spend(2 + left.text_size() + right.text_size())?;
        Ok(match (left, right) {
            (Value::Null, _) | (_, Value::Null) => None,
            // A date equals its midnight.
            (Value::Text(a), Value::Text(b))
                if a.len() != b.len()
                    && let Some((a, b)) = Moment::parse(a).zip(Moment::parse(b)) =>
            {
                Some(a.seconds.cmp(&b.seconds))
            }
            (Value::Text(_), Value::Text(_)) => Some(sort_key(engine, left).cmp(&sort_key(engine, right))),
            (Value::Bool(left), Value::Text(right)) => parse_bool(right).map(|right| left.cmp(&right)),
            _ => Some(numeric(engine, left)?.cmp(&numeric(engine, right)?)),
        })
    }

    /// Whether the test holds against `all` of the candidates, or against any.
    pub fn quantify<'v>(
        &self,
        value: &Value,
        operator: Operator,
        all: bool,
        candidates: impl Iterator<Item = &'v Value>,
    ) -> Attempt<Value> {
        let mut result = Some(all);
        for candidate in candidates {
            match self.test(operator, value, candidate)? {
                Some(holds) if holds != all => return Ok(self.boolean(holds)),
                Some(_) => {}
                None => result = None,
            }
        }
        Ok(boolean(self.engine, result))
    }

    fn test(&self, operator: Operator, left: &Value, right: &Value) -> Attempt<Option<bool>> {
        let holds = match operator {
            Operator::Equal => Ordering::is_eq,
            Operator::NotEqual => Ordering::is_ne,
            Operator::Less => Ordering::is_lt,
            Operator::LessOrEqual => Ordering::is_le,
            Operator::Greater => Ordering::is_gt,
            Operator::GreaterOrEqual => Ordering::is_ge,
            _ => return Err(unsupported("LIKE ANY (SELECT …)")),
        };
        Ok(self.compare(left, right)?.map(holds))
    }

    /// Applies an operator that needs all its arguments.
    ///
    /// Each argument has been charged for by its size, and so will the result be. That pays for any
    /// function that takes time in proportion to them; one that takes more charges for itself.
    pub fn apply(&self, operator: Operator, arguments: &[Value]) -> Attempt<Value> {
        let (first, second) =
            (arguments.first().unwrap_or(&Value::Null), arguments.get(1).unwrap_or(&Value::Null));
        let is_equal = || self.compare(first, second).map(|order| order == Some(Ordering::Equal));
        match operator {
            Operator::IsNull => Ok(self.boolean(first.is_null())),
            Operator::Same => Ok(self.boolean(is_equal()? || first.is_null() && second.is_null())),
            Operator::NullIf => Ok(if is_equal()? { Value::Null } else { first.clone() }),
            Operator::In => self.quantify(first, Operator::Equal, false, arguments[1..].iter()),
            Operator::Concat => self.join_texts("", arguments),
            Operator::Text(function) => self.text_function(function, arguments),
            Operator::Greatest | Operator::Least if !self.is_innodb() => self.extreme(operator, arguments),
            _ if arguments.iter().any(Value::is_null) => Ok(Value::Null),
            Operator::Greatest | Operator::Least => self.extreme(operator, arguments),
            Operator::Not => Ok(boolean(self.engine, truth(self.engine, first)?.map(|truth| !truth))),
            Operator::Xor => Ok(self.boolean(truth(self.engine, first)? != truth(self.engine, second)?)),
            Operator::Equal
            | Operator::NotEqual
            | Operator::Less
            | Operator::LessOrEqual
            | Operator::Greater
            | Operator::GreaterOrEqual => Ok(boolean(self.engine, self.test(operator, first, second)?)),
            Operator::Like | Operator::LikeAnyCase => self.like(operator == Operator::LikeAnyCase, arguments),
            Operator::Matches | Operator::MatchesAnyCase => {
                self.matches(first, second, operator == Operator::MatchesAnyCase)
            }
            Operator::SameBytes => Ok(self.boolean(first.to_string() == second.to_string())),
            Operator::Binary => Err(unsupported("BINARY")),
            Operator::Join => self.join_texts("", arguments),
            Operator::Lower => self.text_value(&first.to_string().to_lowercase()),
            Operator::Upper => self.text_value(&first.to_string().to_uppercase()),
            Operator::Length => Ok(Value::Int(first.to_string().chars().count() as i64)),
            Operator::Time(function) => self.time_function(function, arguments),
            Operator::Negate => self.arithmetic(Operator::Subtract, &Value::Int(0), first),
            Operator::Abs
            | Operator::Sign
            | Operator::SquareRoot
            | Operator::Round
            | Operator::Truncate
            | Operator::Floor
            | Operator::Ceiling => self.number_function(operator, first, second),
            Operator::Series => Err(unsupported("SELECT GENERATE_SERIES(…) FROM …")),
            _ if let Some(result) = self.date_arithmetic(operator, first, second)? => Ok(result),
            _ => self.arithmetic(operator, first, second),
        }
    }

    /// The least or the greatest of those that are not `NULL`.
    pub fn extreme(&self, operator: Operator, candidates: &[Value]) -> Attempt<Value> {
        let better = if operator == Operator::Least { Ordering::Less } else { Ordering::Greater };
        let mut best = &Value::Null;
        for candidate in candidates.iter().filter(|candidate| !candidate.is_null()) {
            if self.compare(candidate, best)?.is_none_or(|order| order == better) {
                best = candidate;
            }
        }
        Ok(best.clone())
    }
}
