//! Computes expressions.

use super::{
    calendar::Moment,
    errors::{self, Attempt, stop, unsupported},
    journal::find_variable,
    names::{Resolved, Scope},
    numbers::numeric,
    operators::{self, boolean},
    run::{Rows, Run},
    times::{MOMENT_WORK, value_of},
};
use rust_decimal::Decimal;
use std::rc::Rc;
use txlab_base::Message;
use txlab_explore::world::HaltKind;
use txlab_store::relational::{Engine, Value, fingerprint};
use txlab_syntax::sql::ast::{Expr, Item, Operator, Select};

/// The work of making one value and keeping it, apart from its text.
pub const VALUE_WORK: usize = 6;

impl Run<'_> {
    pub fn variable(&self, name: &str) -> Attempt<Value> {
        let found = find_variable(self.variables, name).cloned();
        found.ok_or_else(|| stop(HaltKind::Syntax, Message::new("sql-unknown-variable").with("name", name)))
    }

    pub fn holds(&mut self, condition: &Expr, scope: &Scope<'_>) -> Attempt<bool> {
        Ok(self.truth(condition, scope)? == Some(true))
    }

    fn truth(&mut self, condition: &Expr, scope: &Scope<'_>) -> Attempt<Option<bool>> {
        operators::truth(self.engine, &self.evaluate(condition, scope)?)
    }

    /// Every value costs a unit for each byte of its text, which pays for one pass over it by whatever takes it.
    pub fn evaluate(&mut self, expr: &Expr, scope: &Scope<'_>) -> Attempt<Value> {
        let value = self.value_of(expr, scope)?;
        self.spend(VALUE_WORK + value.text_size()).map(|()| value)
    }

    pub fn evaluate_all<'e>(
        &mut self,
        exprs: impl IntoIterator<Item = &'e Expr>,
        scope: &Scope<'_>,
    ) -> Attempt<Vec<Value>> {
        exprs.into_iter().map(|expr| self.evaluate(expr, scope)).collect()
    }

    fn value_of(&mut self, expr: &Expr, scope: &Scope<'_>) -> Attempt<Value> {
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
            Expr::User(name) => find_variable(&self.locals.user_variables, name).cloned().unwrap_or_default(),
            Expr::AssignUser(name, value) => {
                let value = self.evaluate(value, scope)?;
                self.set_user_variable(name, value.clone()).map(|()| value)?
            }
            Expr::Apply(operator, arguments) => self.operate(*operator, arguments, scope)?,
            Expr::NamedLock(call, arguments) => self.named_lock(*call, arguments, scope)?,
            Expr::Aggregate { function, distinct, argument } => {
                self.aggregate(*function, *distinct, argument.as_deref(), scope)?
            }
            Expr::Listing(listing) => self.listing(listing, scope)?,
            Expr::Window(window) => {
                self.spend(scope.windows.len())?;
                let found = scope.windows.iter().find(|(known, _)| std::ptr::eq(*known, &**window));
                found.ok_or_else(|| self.error(&errors::MISPLACED_WINDOW, &[scope.clause]))?.1.clone()
            }
            Expr::Cast(inner, kind) => {
                let value = self.evaluate(inner, scope)?;
                self.cast(value, *kind)?
            }
            Expr::Exists(query) => boolean(self.engine, Some(!self.subquery(query, scope, true)?.is_empty())),
            Expr::Query(query) => match &self.subquery(query, scope, false)?[..] {
                [] => Value::Null,
                [row] => row[0].clone(),
                _ => return Err(self.error(&errors::MANY_ROWS, &[])),
            },
            Expr::InQuery(value, query) => self.against_query(value, Operator::Equal, false, query, scope)?,
            Expr::Quantified { value, operator, all, query } => {
                self.against_query(value, *operator, *all, query, scope)?
            }
        })
    }

    fn against_query(
        &mut self,
        value: &Expr,
        operator: Operator,
        all: bool,
        query: &Select,
        scope: &Scope<'_>,
    ) -> Attempt<Value> {
        let (value, rows) = (self.evaluate(value, scope)?, self.subquery(query, scope, false)?);
        self.quantify(&value, operator, all, rows.iter().map(|row| &row[0]))
    }

    pub fn project(&mut self, items: &[Item], scope: &Scope<'_>) -> Attempt<Vec<Value>> {
        let mut output = Vec::new();
        for item in items {
            match item {
                Item::Value { expr, .. } => output.push(self.evaluate(expr, scope)?),
                Item::All(only) => {
                    for (table, column) in self.starred(only.as_deref(), scope.tables)? {
                        let row = scope.rows.get(table).and_then(Option::as_ref);
                        let value = row.map(|row| row[column].clone()).unwrap_or_default();
                        self.spend(VALUE_WORK + value.text_size())?;
                        output.push(value);
                    }
                }
            }
        }
        Ok(output)
    }

    fn operate(&mut self, operator: Operator, arguments: &[Expr], scope: &Scope<'_>) -> Attempt<Value> {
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
                self.evaluate_all(arguments, scope)?;
                self.spend(MOMENT_WORK).map(|()| value_of(Moment::at_clock(self.clock)))
            }
            Operator::HashText => Ok(match self.evaluate(&arguments[0], scope)? {
                Value::Null => Value::Null,
                text => Value::Int((fingerprint(&text.to_string()) as i32).into()),
            }),
            Operator::LastInsertId => {
                if let Some(id) = self.evaluate_all(arguments, scope)?.first() {
                    self.locals.edit().last_insert_id = self.whole(id)?;
                }
                Ok(Value::Int(self.locals.last_insert_id))
            }
            Operator::Session(function) => {
                let values = self.evaluate_all(arguments, scope)?;
                self.session_function(function, &values)
            }
            Operator::RowCount => match self.variable("row_count") {
                Err(_) if self.is_innodb() => Ok(Value::Int(self.row_count)),
                count => count.map_err(|_| unsupported("ROW_COUNT()")),
            },
            Operator::Random | Operator::Uuid if arguments.is_empty() => {
                self.random(operator == Operator::Uuid)
            }
            Operator::Random => Err(unsupported("RAND(seed)")),
            _ => {
                let values = self.evaluate_all(arguments, scope)?;
                self.apply(operator, &values)
            }
        }
    }

    /// A subquery that does not mention the outer row runs once, however often its value is needed.
    fn subquery(&mut self, query: &Select, scope: &Scope<'_>, exists: bool) -> Attempt<Rc<Rows>> {
        let address = std::ptr::from_ref(query).addr();
        let known = self.subqueries.get(&address).cloned();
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
            self.subqueries.insert(address, (!correlated).then(|| rows.clone()));
        }
        Ok(rows)
    }

    /// The value of `LIMIT` or `OFFSET`.
    pub fn count(&mut self, expr: Option<&Expr>) -> Attempt<Option<usize>> {
        let Some(expr) = expr else { return Ok(None) };
        match numeric(self.engine, &self.evaluate(expr, &Scope::default())?)? {
            Value::Int(count) if count >= 0 => Ok(Some(count.min(1 << 30) as usize)),
            Value::Decimal(count) if count >= Decimal::ZERO && (count.scale() == 0 || !self.is_innodb()) => {
                Ok(Some(self.whole(&Value::Decimal(count))?.min(1 << 30) as usize))
            }
            Value::Null if self.engine == Engine::Postgres => Ok(None),
            other => Err(self.error(&errors::NEGATIVE_LIMIT, &[&other.to_string()])),
        }
    }
}
