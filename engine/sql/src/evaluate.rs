//! Computes expressions.

use super::{
    errors::{self, Attempt, stop, unsupported},
    names::{Resolved, Scope},
    operators::{self, boolean, sort_key},
    run::{Rows, Run},
};
use rust_decimal::Decimal;
use std::rc::Rc;
use txlab_base::Message;
use txlab_explore::world::HaltKind;
use txlab_store::relational::{Engine, Value, fingerprint};
use txlab_syntax::sql::ast::{Aggregate, Expr, Item, Operator, Select};

impl Run<'_> {
    pub fn variable(&self, name: &str) -> Attempt<Value> {
        let found = self.variables.iter().find(|(known, _)| **known == *name).map(|(_, value)| value.clone());
        found.ok_or_else(|| stop(HaltKind::Syntax, Message::new("sql-unknown-variable").with("name", name)))
    }

    pub fn holds(&mut self, condition: &Expr, scope: &Scope<'_>) -> Attempt<bool> {
        Ok(self.truth(condition, scope)? == Some(true))
    }

    fn truth(&mut self, condition: &Expr, scope: &Scope<'_>) -> Attempt<Option<bool>> {
        operators::truth(self.engine, &self.evaluate(condition, scope)?)
    }

    pub fn evaluate(&mut self, expr: &Expr, scope: &Scope<'_>) -> Attempt<Value> {
        self.spend(1)?;
        Ok(match expr {
            Expr::Null | Expr::Default => Value::Null,
            Expr::Bool(truth) => boolean(self.engine, Some(*truth)),
            Expr::Number { digits, scale: 0 } => Value::Int(*digits),
            Expr::Number { digits, scale } => Value::Decimal(Decimal::new(*digits, *scale)),
            Expr::Text(text) => Value::Text(text.clone()),
            Expr::Variable(name) => self.variable(name)?,
            Expr::Setting(name) => self.settings.get(self.engine, name)?,
            Expr::Column { table: qualifier, name } => {
                match self.resolve(scope, qualifier.as_deref(), name)? {
                    Resolved::Column { scope, table, column, .. } => {
                        let value = |table: usize, column: usize| {
                            Some(scope.rows.get(table)?.as_ref()?[column].clone())
                        };
                        // In a `FULL JOIN … USING`, a bare name stands for whichever side has a row.
                        let merged = || {
                            let second = scope
                                .tables
                                .get(1)
                                .filter(|second| qualifier.is_none() && second.merged.contains(name))?;
                            value(1, second.column(name)?)
                        };
                        value(table, column).or_else(merged).unwrap_or(Value::Null)
                    }
                    Resolved::Item(item) => self.evaluate(item, &Scope { items: &[], ..*scope })?,
                }
            }
            Expr::Apply(operator, arguments) => self.apply(*operator, arguments, scope)?,
            Expr::NamedLock(call, arguments) => self.named_lock(*call, arguments, scope)?,
            Expr::Aggregate { function, distinct, argument } => {
                self.aggregate(*function, *distinct, argument.as_deref(), scope)?
            }
            Expr::Cast(inner, kind) => {
                operators::convert(self.engine, self.evaluate(inner, scope)?, *kind, "", 1)?
            }
            Expr::Exists(query) => boolean(self.engine, Some(!self.subquery(query, scope, true)?.is_empty())),
            Expr::Query(query) => match &self.subquery(query, scope, false)?[..] {
                [] => Value::Null,
                [row] => row[0].clone(),
                _ => return Err(self.error(&errors::MANY_ROWS, &[])),
            },
            Expr::InQuery(inner, query) => {
                let mut list = vec![self.evaluate(inner, scope)?];
                list.extend(self.subquery(query, scope, false)?.iter().map(|row| row[0].clone()));
                self.spend(list.len())?;
                operators::apply(self.engine, self.writes, Operator::In, &list)?
            }
        })
    }

    pub fn project(&mut self, items: &[Item], scope: &Scope<'_>) -> Attempt<Vec<Value>> {
        let mut output = Vec::new();
        for item in items {
            match item {
                Item::Value { expr, .. } => output.push(self.evaluate(expr, scope)?),
                Item::All(only) => {
                    for table in self.starred(only.as_deref(), scope.tables)? {
                        let width = scope.tables[table].schema.columns.len();
                        self.spend(width)?;
                        match scope.rows.get(table).and_then(Option::as_ref) {
                            Some(row) => output.extend_from_slice(row),
                            None => output.resize(output.len() + width, Value::Null),
                        }
                    }
                }
            }
        }
        Ok(output)
    }

    fn apply(&mut self, operator: Operator, arguments: &[Expr], scope: &Scope<'_>) -> Attempt<Value> {
        match operator {
            Operator::And | Operator::Or => {
                let decisive = operator == Operator::Or;
                let mut result = Some(!decisive);
                for argument in arguments {
                    match self.truth(argument, scope)? {
                        Some(truth) if truth == decisive => return Ok(boolean(self.engine, Some(decisive))),
                        Some(_) => {}
                        None => result = None,
                    }
                }
                Ok(boolean(self.engine, result))
            }
            Operator::Case => {
                for branch in arguments.chunks(2) {
                    if branch.len() == 1 || self.holds(&branch[0], scope)? {
                        return self.evaluate(&branch[branch.len() - 1], scope);
                    }
                }
                Ok(Value::Null)
            }
            Operator::Coalesce => {
                let mut values = arguments.iter().map(|argument| self.evaluate(argument, scope));
                values.find(|value| !matches!(value, Ok(Value::Null))).unwrap_or(Ok(Value::Null))
            }
            Operator::Now => {
                // The lab's day starts at a fixed moment, so that every run gives the same result.
                let seconds = self.clock.min(20 * 86_400) + 9 * 3600;
                let (day, hour, minute) = (1 + seconds / 86_400, seconds / 3600 % 24, seconds / 60 % 60);
                Ok(format!("2025-01-{day:02} {hour:02}:{minute:02}:{:02}", seconds % 60).as_str().into())
            }
            Operator::HashText => Ok(match self.evaluate(&arguments[0], scope)? {
                Value::Null => Value::Null,
                text => Value::Int((fingerprint(&text.to_string()) as i32).into()),
            }),
            Operator::LastInsertId => Ok(Value::Int(self.settings.last_insert_id)),
            Operator::RowCount => self.variable("row_count").map_err(|_| unsupported("ROW_COUNT()")),
            _ => {
                let mut values = Vec::with_capacity(arguments.len());
                for argument in arguments {
                    values.push(self.evaluate(argument, scope)?);
                }
                let text = |value: &Value| if let Value::Text(text) = value { text.len() / 32 } else { 0 };
                self.spend(values.iter().map(text).sum())?;
                operators::apply(self.engine, self.writes, operator, &values)
            }
        }
    }

    fn aggregate(
        &mut self,
        function: Aggregate,
        distinct: bool,
        argument: Option<&Expr>,
        scope: &Scope<'_>,
    ) -> Attempt<Value> {
        let group = scope.group.ok_or_else(|| self.error(&errors::MISPLACED_AGGREGATE, &[scope.clause]))?;
        let Some(argument) = argument else { return Ok(Value::Int(group.len() as i64)) };
        let (mut seen, mut result, mut count) = (Vec::new(), Value::Null, 0);
        for rows in group {
            let value = self.evaluate(argument, &Scope { rows, group: None, ..*scope })?;
            if distinct {
                let key = sort_key(self.engine, &value);
                let Err(at) = seen.binary_search(&key) else { continue };
                seen.insert(at, key);
            }
            if value.is_null() {
                continue;
            }
            count += 1;
            let so_far = if count == 1 && matches!(function, Aggregate::Sum | Aggregate::Avg) {
                Value::Int(0)
            } else {
                result
            };
            let operator = match function {
                Aggregate::Min => Operator::Least,
                Aggregate::Max => Operator::Greatest,
                Aggregate::Sum | Aggregate::Avg | Aggregate::Count => Operator::Add,
            };
            result = if so_far.is_null() || function == Aggregate::Count {
                value
            } else {
                operators::apply(self.engine, false, operator, &[so_far, value])?
            };
        }
        match function {
            Aggregate::Count => Ok(Value::Int(count)),
            Aggregate::Avg => operators::apply(
                self.engine,
                false,
                Operator::Divide,
                &[result, Value::Decimal(count.into())],
            ),
            _ => Ok(result),
        }
    }

    /// A subquery that does not mention the outer row runs once, however often its value is needed.
    fn subquery(&mut self, query: &Select, scope: &Scope<'_>, exists: bool) -> Attempt<Rc<Rows>> {
        let address = std::ptr::from_ref(query).addr();
        let known = self.subqueries.iter().find(|(known, _)| *known == address).map(|(_, rows)| rows.clone());
        if let Some(Some(rows)) = known {
            return Ok(rows);
        }
        let (columns, rows) = self.query(query, Some(scope), exists)?;
        if !exists && columns.len() != 1 {
            return Err(self.error(&errors::MANY_COLUMNS, &[]));
        }
        let rows = Rc::new(rows);
        if known.is_none() {
            let mut correlated = false;
            self.visit_query(query, Some(scope), 0, &mut |column| correlated |= column.is_none())?;
            self.subqueries.push((address, (!correlated).then(|| rows.clone())));
        }
        Ok(rows)
    }

    /// The value of `LIMIT` or `OFFSET`.
    pub fn count(&mut self, expr: Option<&Expr>) -> Attempt<Option<usize>> {
        let Some(expr) = expr else { return Ok(None) };
        match operators::numeric(self.engine, &self.evaluate(expr, &Scope::default())?)? {
            Value::Int(count) if count >= 0 => Ok(Some(count.min(1 << 30) as usize)),
            Value::Null if self.engine == Engine::Postgres => Ok(None),
            other => Err(self.error(&errors::NEGATIVE_LIMIT, &[&other.to_string()])),
        }
    }
}
