//! What the column names in an expression refer to.

use super::{
    definition::{is_opaque, is_ordered, node_count},
    errors::{self, Attempt, unsupported},
    run::{Opened, Run},
};
use txlab_store::relational::{Engine, Value, Values};
use txlab_syntax::sql::ast::{Expr, Item, Operator, Select, TextFunction, TimeFunction, Window};

/// One row from each table of a query; `None` where an outer join found none.
pub type Tuple = Vec<Option<Values>>;

/// The pseudo-table of an upsert that holds the row to be inserted.
pub const EXCLUDED: &str = "excluded";

/// What PostgreSQL has in every row, and the model does not.
const SYSTEM_COLUMNS: [&str; 6] = ["ctid", "xmin", "xmax", "cmin", "cmax", "tableoid"];

#[derive(Clone, Copy, Default)]
pub struct Scope<'a> {
    pub tables: &'a [Opened],
    pub rows: &'a [Option<Values>],
    /// The rows that aggregates run over.
    pub group: Option<&'a [Tuple]>,
    /// The select list, where its names may be used.
    pub items: &'a [Item],
    /// The values of the window functions in this row.
    pub windows: &'a [(&'a Window, Value)],
    pub outer: Option<&'a Scope<'a>>,
    /// The part of the statement, for error messages.
    pub clause: &'static str,
}

pub enum Resolved<'a> {
    Column { scope: &'a Scope<'a>, levels_up: usize, table: usize, column: usize },
    Item(&'a Expr),
}

/// Receives the table and column of each reference to the scope being examined, or `None` for one beyond it.
pub type Mention<'a> = dyn FnMut(Option<(usize, usize)>) + 'a;

pub fn has_aggregate(expr: &Expr) -> bool {
    expr.any(&mut |inner| inner.is_aggregate())
}

pub fn is_grouped(query: &Select) -> bool {
    let outputs = query.items.iter().filter_map(Item::expr).chain(&query.having);
    !query.group.is_empty() || outputs.chain(query.order.iter().map(|order| &order.expr)).any(has_aggregate)
}

pub fn windows_of(query: &Select) -> Vec<&Window> {
    let mut windows = Vec::new();
    for expr in query.items.iter().filter_map(Item::expr).chain(query.order.iter().map(|order| &order.expr)) {
        expr.any(&mut |inner| {
            windows.extend(if let Expr::Window(window) = inner { Some(&**window) } else { None });
            false
        });
    }
    windows
}

/// An `ORDER BY` or `GROUP BY` term that is the name or number of a result column stands for that column.
pub fn output_position(expr: &Expr, names: &[String]) -> Option<usize> {
    match expr {
        Expr::Number { digits, scale: 0 } => {
            usize::try_from(*digits).ok()?.checked_sub(1).filter(|&at| at < names.len())
        }
        Expr::Column { table: None, name } => {
            names.iter().position(|output| output.eq_ignore_ascii_case(name))
        }
        _ => None,
    }
}

impl Run<'_> {
    pub fn resolve<'s>(
        &self,
        start: &'s Scope<'s>,
        qualifier: Option<&str>,
        name: &str,
    ) -> Attempt<Resolved<'s>> {
        let mut known_table = false;
        for (levels_up, scope) in std::iter::successors(Some(start), |scope| scope.outer).enumerate() {
            let names: usize =
                scope.tables.iter().map(|table| 2 + table.schema.columns.len() + table.merged.len()).sum();
            self.spend_each(names + scope.items.len(), 1 + name.len() / 16)?;
            let mut found = None;
            for (table, opened) in scope.tables.iter().enumerate() {
                let meant = match qualifier {
                    Some(qualifier) => opened.alias.eq_ignore_ascii_case(qualifier),
                    None if opened.merged.iter().any(|merged| merged.eq_ignore_ascii_case(name)) => false,
                    None => self.engine == Engine::Postgres || opened.alias != EXCLUDED,
                };
                known_table |= meant;
                if let Some(column) = meant.then(|| opened.column(name)).flatten()
                    && found.replace(Resolved::Column { scope, levels_up, table, column }).is_some()
                {
                    return Err(self.error(&errors::AMBIGUOUS, &[name, start.clause]));
                }
            }
            let item = || {
                scope.items.iter().filter(|_| qualifier.is_none() && levels_up == 0).find_map(|item| {
                    match item {
                        Item::Value { expr, name: output } if output.eq_ignore_ascii_case(name) => {
                            Some(Resolved::Item(expr))
                        }
                        _ => None,
                    }
                })
            };
            if let Some(found) = found.or_else(item) {
                return Ok(found);
            }
        }
        Err(match qualifier {
            _ if !self.is_innodb() && SYSTEM_COLUMNS.contains(&name) => unsupported(name),
            Some(table) if !known_table && self.engine == Engine::Postgres => {
                self.error(&errors::NO_ALIAS, &[table])
            }
            Some(table) => self.error(&errors::NO_COLUMN, &[&format!("{table}.{name}"), start.clause]),
            None => self.error(&errors::NO_COLUMN, &[name, start.clause]),
        })
    }

    /// Checks every name in an expression and opens the tables of its subqueries.
    /// `depth` is how many subqueries lie between it and the scope that `mention` is about.
    pub fn visit(
        &mut self,
        expr: &Expr,
        scope: &Scope<'_>,
        depth: usize,
        mention: &mut Mention<'_>,
    ) -> Attempt<()> {
        self.spend(4)?;
        match expr {
            Expr::Column { table, name } => match self.resolve(scope, table.as_deref(), name)? {
                Resolved::Column { levels_up, table, column, .. } if levels_up >= depth => {
                    mention((levels_up == depth).then_some((table, column)));
                }
                Resolved::Column { .. } => {}
                Resolved::Item(item) => self.visit(item, &Scope { items: &[], ..*scope }, depth, mention)?,
            },
            Expr::Variable(name) => drop(self.variable(name)?),
            Expr::Apply(Operator::Time(TimeFunction::Interval), _) => return Err(unsupported("INTERVAL")),
            Expr::Apply(
                Operator::IsNull | Operator::Coalesce | Operator::Case | Operator::Text(TextFunction::IsJson),
                _,
            ) => {}
            Expr::Apply(operator, arguments) => {
                let orders = matches!(
                    operator,
                    Operator::Less | Operator::LessOrEqual | Operator::Greater | Operator::GreaterOrEqual
                );
                self.must_be_usable(arguments, orders && !self.is_innodb(), scope)?;
            }
            _ if expr.is_aggregate() && scope.group.is_none() => {
                return Err(self.error(&errors::MISPLACED_AGGREGATE, &[scope.clause]));
            }
            _ => {}
        }
        let mut result = Ok(());
        expr.any_operand(&mut |operand| {
            result = self.visit(operand, scope, depth, mention);
            result.is_err()
        });
        result?;
        match expr.subquery() {
            Some(query) => self.visit_query(query, Some(scope), depth + 1, mention),
            None => Ok(()),
        }
    }

    /// Refuses to compute on a column whose operators are not modelled or, if the use `orders` it, its order.
    fn must_be_usable<'e>(
        &self,
        operands: impl IntoIterator<Item = &'e Expr>,
        orders: bool,
        scope: &Scope<'_>,
    ) -> Attempt<()> {
        if !scope.tables.iter().any(|table| table.definition.has_unordered) {
            return Ok(());
        }
        let places = operands.into_iter().filter_map(|operand| self.plain_column(operand, scope));
        for column in places.filter_map(|(table, column)| scope.tables[table].definition.columns.get(column))
        {
            if is_opaque(column) {
                return Err(unsupported(&format!("f({}): JSON, BLOB, COLLATE …_bin", column.name)));
            } else if orders && !is_ordered(column) {
                return Err(unsupported(&format!("ORDER BY {}: ENUM", column.name)));
            }
        }
        Ok(())
    }

    pub fn visit_query(
        &mut self,
        query: &Select,
        outer: Option<&Scope<'_>>,
        depth: usize,
        mention: &mut Mention<'_>,
    ) -> Attempt<()> {
        self.spend_each(
            1 + query.group.len() + query.order.len() + query.distinct_on.len(),
            8 * query.items.len(),
        )?;
        let tables = self.open_all(&query.from)?;
        let rows = Scope { tables: &tables, outer, ..Scope::default() };
        let groups = Scope { group: Some(&[]), ..rows };
        self.visit_items(&query.items, &Scope { clause: "SELECT", ..groups }, depth, mention)?;
        for (at, source) in query.from.iter().enumerate() {
            for part in tables[at].derived.as_deref().unwrap_or_default() {
                if source.lateral {
                    self.visit_query(
                        part,
                        Some(&Scope { tables: &tables[..at], ..rows }),
                        depth + 1,
                        mention,
                    )?;
                } else {
                    self.visit_query(part, None, 0, &mut |_| {})?;
                }
            }
            if let Some(on) = tables[at].join_condition(source) {
                self.visit(on, &Scope { tables: &tables[..=at], clause: "ON", ..rows }, depth, mention)?;
            }
        }
        if let Some(filter) = &query.filter {
            self.visit(filter, &Scope { clause: "WHERE", ..rows }, depth, mention)?;
        }
        for key in query.group.iter().chain(&query.distinct_on) {
            self.visit(key, &Scope { clause: "GROUP BY", items: &query.items, ..rows }, depth, mention)?;
        }
        if let Some(having) = &query.having {
            let items = if self.engine == Engine::InnoDb { &query.items[..] } else { &[] };
            self.visit(having, &Scope { clause: "HAVING", items, ..groups }, depth, mention)?;
        }
        self.must_be_usable(query.order.iter().map(|order| &order.expr), true, &rows)?;
        let names = self.output_names(&query.items, &tables)?;
        self.spend_each(query.order.len(), names.len())?;
        for order in query.order.iter().filter(|order| output_position(&order.expr, &names).is_none()) {
            if let Expr::Number { digits, scale: 0 } = order.expr {
                return Err(self.error(&errors::NO_COLUMN, &[&digits.to_string(), "ORDER BY"]));
            }
            self.visit(
                &order.expr,
                &Scope { clause: "ORDER BY", items: &query.items, ..groups },
                depth,
                mention,
            )?;
        }
        if self.engine == Engine::Postgres { self.check_grouping(query, &groups) } else { Ok(()) }
    }

    pub fn visit_items(
        &mut self,
        items: &[Item],
        scope: &Scope<'_>,
        depth: usize,
        mention: &mut Mention<'_>,
    ) -> Attempt<()> {
        for item in items {
            match item {
                Item::Value { expr, .. } => self.visit(expr, scope, depth, mention)?,
                Item::All(only) => {
                    let columns = self.starred(only.as_deref(), scope.tables)?;
                    columns.into_iter().filter(|_| depth == 0).for_each(|column| mention(Some(column)));
                }
            }
        }
        Ok(())
    }

    /// The table and column of each value that `*` or `alias.*` stands for.
    pub fn starred(&self, alias: Option<&str>, tables: &[Opened]) -> Attempt<Vec<(usize, usize)>> {
        let is_meant = |table: &Opened| alias.is_none_or(|alias| table.alias.eq_ignore_ascii_case(alias));
        if !tables.iter().any(is_meant) {
            return Err(self.error(&errors::NO_ALIAS, &[alias.unwrap_or("*")]));
        }
        let mut columns: Vec<(usize, usize)> = Vec::new();
        for (at, table) in tables.iter().enumerate().filter(|(_, table)| is_meant(table)) {
            let merged = if alias.is_none() { &table.merged[..] } else { &[] };
            self.spend_each(columns.len() + table.shown().len(), 2 + 4 * merged.len())?;
            // The columns that a join has merged come first, and once.
            let place = |&(table, column): &(usize, usize)| {
                merged.iter().position(|name| name.eq_ignore_ascii_case(&tables[table].shown()[column]))
            };
            columns.sort_by_cached_key(|column| place(column).unwrap_or(merged.len()));
            columns.extend(
                (0..table.shown().len()).map(|column| (at, column)).filter(|column| place(column).is_none()),
            );
        }
        Ok(columns)
    }

    pub fn output_names(&self, items: &[Item], tables: &[Opened]) -> Attempt<Vec<String>> {
        let mut names = Vec::new();
        for item in items {
            let before = names.len();
            match item {
                Item::Value { name, .. } => names.push(name.clone()),
                Item::All(only) => {
                    let starred = self.starred(only.as_deref(), tables)?;
                    names.extend(
                        starred.into_iter().map(|(table, column)| tables[table].shown()[column].clone()),
                    );
                }
            }
            self.spend(names[before..].iter().map(|name| 10 + name.len() / 4).sum())?;
        }
        Ok(names)
    }

    /// The table and column, if the expression is a plain column of this scope.
    pub fn plain_column(&self, expr: &Expr, scope: &Scope<'_>) -> Option<(usize, usize)> {
        let Expr::Column { table, name } = expr else { return None };
        match self.resolve(scope, table.as_deref(), name).ok()? {
            Resolved::Column { levels_up: 0, table, column, .. } => Some((table, column)),
            _ => None,
        }
    }

    /// PostgreSQL refuses loose columns beside aggregates, and cannot lock rows that it merges.
    fn check_grouping(&self, query: &Select, scope: &Scope<'_>) -> Attempt<()> {
        let grouped = is_grouped(query);
        if let Some(lock) = query.lock {
            let mode = if lock.exclusive { "UPDATE" } else { "SHARE" };
            let merges = [
                (query.distinct || !query.distinct_on.is_empty(), "DISTINCT clause"),
                (!windows_of(query).is_empty(), "window functions"),
                (!query.group.is_empty(), "GROUP BY clause"),
                (grouped, "aggregate functions"),
            ];
            if let Some((_, reason)) = merges.iter().find(|(present, _)| *present) {
                return Err(self.error(&errors::LOCKED_AGGREGATE, &[mode, reason]));
            }
            if query.from.iter().any(|source| source.left && !source.unlocked) {
                return Err(self.error(&errors::LOCKED_OUTER_JOIN, &[mode]));
            }
        }
        if !grouped {
            return Ok(());
        }
        let nodes: usize = query.expressions().into_iter().map(node_count).sum();
        let columns: usize = scope.tables.iter().map(|table| table.schema.columns.len()).sum();
        self.afford((nodes as u64).pow(2) / 4 + nodes as u64 * query.group.len() as u64 * columns as u64)?;
        self.spend_each(nodes, query.group.len())?;
        let keys: Vec<_> = query.group.iter().map(|key| self.group_key(key, query, scope)).collect();
        let mut outputs = query.items.iter().filter_map(Item::expr).chain(&query.having);
        match outputs.find_map(|expr| self.loose_column(expr, &keys, scope)) {
            Some((table, column)) => {
                let table = &scope.tables[table];
                Err(self.error(&errors::NOT_GROUPED, &[&table.alias, &table.schema.columns[column]]))
            }
            None => Ok(()),
        }
    }

    /// A `GROUP BY` term, or the result column that it names or numbers.
    pub fn group_key<'q>(&self, key: &'q Expr, query: &'q Select, scope: &Scope<'_>) -> &'q Expr {
        let names: Vec<_> = query
            .items
            .iter()
            .map_while(|item| match item {
                Item::Value { name, .. } => Some(name.clone()),
                Item::All(_) => None,
            })
            .collect();
        let output = output_position(key, &names).filter(|_| self.plain_column(key, scope).is_none());
        output.and_then(|at| query.items[at].expr()).unwrap_or(key)
    }

    fn loose_column(&self, expr: &Expr, keys: &[&Expr], scope: &Scope<'_>) -> Option<(usize, usize)> {
        let is_key = |column| keys.iter().any(|key| self.plain_column(key, scope) == Some(column));
        match expr {
            _ if keys.contains(&expr) => None,
            Expr::Apply(_, arguments) => {
                arguments.iter().find_map(|argument| self.loose_column(argument, keys, scope))
            }
            _ => self.plain_column(expr, scope).filter(|&(table, column)| {
                let primary = &scope.tables[table].definition.primary_key;
                !is_key((table, column))
                    && (primary.is_empty() || !primary.iter().all(|&part| is_key((table, part))))
            }),
        }
    }
}
