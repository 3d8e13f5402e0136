//! Finds the rows of a query, or those that a change applies to, locking them the way each engine does.

use super::{
    errors::{Attempt, unsupported},
    evaluate::VALUE_WORK,
    journal::Entry,
    names::{Scope, Tuple, is_grouped},
    plan::Needs,
    run::{Opened, Run},
};
use std::rc::Rc;
use txlab_store::relational::{Cursor, Engine, Request, Row, RowMode, Scan, Values, WhenBusy};
use txlab_syntax::sql::ast::{Aggregate, Expr, Item, Operator, Select};

/// The work of carrying one table's row through a join, and keeping it.
pub const ROW_WORK: usize = 16;

/// What a visitor makes of a row.
pub struct Visited {
    /// Its lock is to stay.
    pub is_kept: bool,
    pub wants_more: bool,
}

/// How PostgreSQL locks the rows that it has found.
#[derive(Clone, Copy)]
pub struct RowLock {
    pub mode: RowMode,
    pub when_busy: WhenBusy,
    /// Only the first table's row is locked, to be changed.
    pub writes: bool,
}

/// Takes each matching combination of rows, and returns whether more are wanted.
pub type Sink<'a> = dyn FnMut(&mut Run<'_>, &[Option<Row>]) -> Attempt<bool> + 'a;

/// The `FROM` and `WHERE` of one query.
pub struct Search<'a> {
    pub query: &'a Select,
    pub scope: Scope<'a>,
    /// The parts of `WHERE`, each with the table after which it can be tested.
    conditions: Vec<(usize, &'a Expr)>,
    /// The columns read from each table; `None` when rows are to be changed.
    columns: Option<Vec<Vec<usize>>>,
    /// An order of the first table that would spare the sort.
    pub order: Option<(Vec<usize>, bool)>,
    /// Only so many rows are needed if they come in order.
    pub wanted: Option<usize>,
    /// How InnoDB locks what it scans.
    pub lock: Option<Request>,
    /// The tables that a change writes to. It only reads the others.
    pub written: Vec<usize>,
    pub path: std::cell::Cell<Path>,
}

/// How the first table is read.
#[derive(Clone, Copy, Default)]
pub struct Path {
    pub index: usize,
    /// Rows come in the wanted order.
    pub ordered: bool,
    /// PostgreSQL reads each only when it is needed.
    pub stepwise: bool,
}

fn conjuncts<'a>(condition: &'a Expr, into: &mut Vec<&'a Expr>) {
    match condition {
        Expr::Apply(Operator::And, parts) => parts.iter().for_each(|part| conjuncts(part, into)),
        _ => into.push(condition),
    }
}

pub fn values_of(rows: &[Option<Row>]) -> Tuple {
    rows.iter().map(|row| row.as_ref().map(|row| row.values.clone())).collect()
}

impl Run<'_> {
    pub fn search<'a>(
        &mut self,
        query: &'a Select,
        tables: &'a [Opened],
        outer: Option<&'a Scope<'a>>,
    ) -> Attempt<Search<'a>> {
        let scope = Scope { tables, outer, clause: "WHERE", ..Scope::default() };
        let (mut parts, mut conditions) = (Vec::new(), Vec::new());
        query.filter.iter().for_each(|filter| conjuncts(filter, &mut parts));
        for part in parts {
            let mut last = 0;
            if tables.len() > 1 {
                self.visit(part, &scope, 0, &mut |column| {
                    last = last.max(column.map_or(0, |(table, _)| table))
                })?;
            }
            conditions.push((last, part));
        }
        let mut columns = None;
        if !query.items.is_empty() {
            let used = columns.insert(vec![Vec::new(); tables.len()]);
            self.visit_query(query, outer, 0, &mut |column| {
                column.into_iter().for_each(|(table, column)| used[table].push(column))
            })?;
            for columns in used {
                columns.sort_unstable();
                columns.dedup();
            }
        }
        let order = self.scan_order(query, &scope)?;
        Ok(Search {
            query,
            scope,
            conditions,
            columns,
            order,
            wanted: None,
            lock: None,
            written: vec![0],
            path: Default::default(),
        })
    }

    /// `ORDER BY` as columns of the first table, all in one direction.
    fn scan_order(&self, query: &Select, scope: &Scope<'_>) -> Attempt<Option<(Vec<usize>, bool)>> {
        let own = |expr: &Expr| {
            self.plain_column(expr, scope).filter(|&(table, _)| table == 0).map(|(_, column)| column)
        };
        if let Some((argument, greatest)) = extreme(query) {
            let mut bounds = Vec::new();
            query.filter.iter().for_each(|filter| conjuncts(filter, &mut bounds));
            // MariaDB goes to the end of an index only if the conditions do no more than bound that column.
            let is_bound = |condition: &&Expr| match condition {
                Expr::Apply(Operator::NotEqual | Operator::Or | Operator::Not, _) => false,
                Expr::Apply(_, sides) => {
                    sides.len() == 2 && sides.iter().any(|side| own(side) == own(argument))
                }
                _ => false,
            };
            let is_direct = self.engine == Engine::Postgres || bounds.iter().all(is_bound);
            return Ok(own(argument).filter(|_| is_direct).map(|column| (vec![column], greatest)));
        }
        let Some(first) = query.order.first().filter(|_| !is_grouped(query)) else { return Ok(None) };
        let mut columns = Vec::new();
        for order in &query.order {
            let named = query.items.iter().find_map(|item| match (item, &order.expr) {
                (Item::Value { expr, name }, Expr::Column { table: None, name: wanted })
                    if name.eq_ignore_ascii_case(wanted) =>
                {
                    Some(expr)
                }
                _ => None,
            });
            match own(named.unwrap_or(&order.expr))
                .filter(|_| order.descending == first.descending && order.nulls_first.is_none())
            {
                Some(column) => columns.push(column),
                // No index has this column, so no scan gives this order.
                None => columns.push(usize::MAX),
            }
        }
        Ok(Some((columns, first.descending)))
    }

    /// Nested loops over the tables, in the order written.
    pub fn join(
        &mut self,
        search: &Search<'_>,
        rows: &mut Vec<Option<Row>>,
        sink: &mut Sink<'_>,
    ) -> Attempt<bool> {
        let level = rows.len();
        let Some(source) = search.query.from.get(level) else {
            let passes = level > 0 || self.passes(search, 0, &[])?;
            return if passes { sink(self, rows) } else { Ok(true) };
        };
        let tables = &search.scope.tables[..=level];
        let derived = &tables[level].derived;
        let (scans, keeps_locks) = match derived {
            Some(_) => (Vec::new(), false),
            None => self.scans(search, rows)?,
        };
        let computed = match derived {
            Some(_) if source.working => {
                Some(self.working.clone().ok_or_else(|| unsupported("WITH RECURSIVE … (SELECT …)"))?)
            }
            Some(parts) if source.lateral => {
                let earlier = Scope { tables: &tables[..level], rows: &values_of(rows), ..search.scope };
                Some(Rc::new(self.query(&parts[0], Some(&earlier), false)?.1))
            }
            Some(parts) => Some(self.derived_rows(parts)?),
            None => None,
        };
        let (mut matched, mut more) = (false, true);
        let mut visit = |run: &mut Run<'_>, row: &Row, locked: bool| {
            run.spend_each(level + 1, ROW_WORK)?;
            rows.push(Some(row.clone()));
            let values = values_of(rows);
            let joins = tables[level]
                .join_condition(source)
                .map_or(Ok(true), |on| run.holds(on, &Scope { rows: &values, tables, ..search.scope }))?;
            matched |= joins;
            let passes = joins && run.passes(search, level, &values)?;
            let more = !(passes && locked) || run.join(search, rows, sink)?;
            rows.pop();
            Ok(Visited { is_kept: passes || keeps_locks, wants_more: more })
        };
        if let Some(computed) = computed {
            for values in computed.iter() {
                self.spend_each(values.len(), VALUE_WORK)?;
                more = visit(self, &Row::computed(values.as_slice().into()), true)?.wants_more;
                if !more {
                    break;
                }
            }
        }
        let only_read = search.columns.is_none() && !search.written.contains(&level);
        let lock = search.lock.map(|lock| Request { exclusive: lock.exclusive && !only_read, ..lock });
        for scan in &scans {
            more = more && self.scan(scan, lock, &mut visit)?;
        }
        if more && level == 0 && search.query.from.get(1).is_some_and(|next| next.full) {
            return self.join_unmatched(search, sink);
        }
        if matched || !source.left {
            return Ok(more);
        }
        rows.push(None);
        let more = !self.passes(search, level, &values_of(rows))? || self.join(search, rows, sink)?;
        rows.pop();
        Ok(more)
    }

    /// How the table that comes after `rows` is read, and whether rows that do not match stay locked.
    fn scans(&mut self, search: &Search<'_>, rows: &[Option<Row>]) -> Attempt<(Vec<Scan>, bool)> {
        let level = rows.len();
        let source = &search.query.from[level];
        self.spend(64 + search.conditions.len())?;
        let mut conditions = Vec::new();
        search.scope.tables[level]
            .join_condition(source)
            .into_iter()
            .for_each(|on| conjuncts(on, &mut conditions));
        conditions.extend(
            search.conditions.iter().filter(|(at, _)| *at == level && !source.left).map(|(_, part)| *part),
        );
        let needs = Needs {
            table: level,
            conditions: &conditions,
            columns: search.columns.as_ref().map(|columns| &columns[level][..]),
            order: search
                .order
                .as_ref()
                .filter(|_| level == 0)
                .map(|(columns, descending)| (&columns[..], *descending)),
            limited: search.wanted.is_some(),
            hint: source.hint.as_ref(),
        };
        let tables = &search.scope.tables[..=level];
        let plan = self.plan(&Scope { rows: &values_of(rows), tables, ..search.scope }, &needs)?;
        let steps = self.steps_of(&plan, &needs)?;
        if level == 0 {
            search.path.set(Path {
                index: plan.scan.index,
                ordered: plan.ordered,
                stepwise: !steps.is_empty(),
            });
        }
        // MariaDB reads such a row while it plans a `SELECT`, and keeps its lock whether or not it matches.
        let keeps_locks = level == 0 && plan.single && needs.columns.is_some();
        Ok((if steps.is_empty() { vec![plan.scan] } else { steps }, keeps_locks))
    }

    pub fn passes(&mut self, search: &Search<'_>, level: usize, rows: &[Option<Values>]) -> Attempt<bool> {
        self.spend(search.conditions.len() / 4)?;
        for (_, condition) in search.conditions.iter().filter(|(at, _)| *at == level) {
            if !self.holds(condition, &Scope { rows, ..search.scope })? {
                return Ok(false);
            }
        }
        Ok(true)
    }

    /// Offers each row, saying whether it is final. Returns whether the visitor wants more.
    pub fn scan(&mut self, scan: &Scan, lock: Option<Request>, visit: &mut Visitor<'_>) -> Attempt<bool> {
        let Some(lock) = lock else {
            for row in self.rows_once(&|store, session| store.read(session, scan))?.iter() {
                if !visit(self, row, true)?.wants_more {
                    return Ok(false);
                }
            }
            return Ok(true);
        };
        let (mut cursor, mut request) = (Cursor::default(), lock);
        loop {
            let next = self.once(&mut |store, session| {
                let found = store.next_locked(session, scan, request, &mut cursor)?;
                Ok(Entry::Found(Box::new((found, cursor.clone()))))
            })?;
            let Entry::Found(next) = next else { return Ok(true) };
            let (Some(found), after) = *next else { return Ok(true) };
            (cursor, request) = (after, lock);
            match visit(self, &found.row, found.locked)? {
                Visited { wants_more: false, .. } => return Ok(false),
                Visited { is_kept: true, .. } if !found.locked => {
                    cursor.step_back();
                    request.when_busy = WhenBusy::Wait;
                }
                Visited { is_kept: true, .. } => {}
                Visited { is_kept: false, .. } => drop(self.once(&mut |store, session| {
                    store.reject(session, scan.table, lock.exclusive, &found);
                    Ok(Entry::Done)
                })?),
            }
        }
    }

    /// PostgreSQL locks rows after finding them. One that has changed meanwhile must still match.
    pub fn lock_found(
        &mut self,
        search: &Search<'_>,
        rows: &mut [Option<Row>],
        RowLock { mode, when_busy, writes }: RowLock,
    ) -> Attempt<bool> {
        let mut changed = false;
        let locked = if writes { &search.scope.tables[..1] } else { search.scope.tables };
        for ((row, table), source) in rows.iter_mut().zip(locked).zip(&search.query.from) {
            let Some(row) = row.as_mut().filter(|_| !source.unlocked) else { continue };
            let Some(latest) = self.row_once(&|store, session| {
                store.lock_row_as(session, table.id, row, mode, when_busy, writes)
            })?
            else {
                return Ok(false);
            };
            changed |= !latest.is_same_version(row);
            *row = latest;
        }
        let values = values_of(rows);
        let joined =
            search.query.from.iter().zip(search.scope.tables).zip(&values).filter(|(_, row)| row.is_some());
        let joins = joined.filter_map(|((source, table), _)| table.join_condition(source));
        for condition in joins.chain(&search.query.filter).filter(|_| changed) {
            if !self.holds(condition, &Scope { rows: &values, ..search.scope })? {
                return Ok(false);
            }
        }
        Ok(true)
    }
}

type Visitor<'a> = dyn FnMut(&mut Run<'_>, &Row, bool) -> Attempt<Visited> + 'a;

/// The argument of a lone `MIN` or `MAX`, which one end of an index can answer, and whether it is `MAX`.
pub fn extreme(query: &Select) -> Option<(&Expr, bool)> {
    let [Item::Value { expr, .. }] = &query.items[..] else { return None };
    let (mut aggregates, alone) =
        (Vec::new(), query.group.is_empty() && query.having.is_none() && query.from.len() == 1);
    expr.any(&mut |inner| {
        aggregates.extend(inner.is_aggregate().then_some(inner));
        false
    });
    match aggregates[..] {
        [
            Expr::Aggregate {
                function: function @ (Aggregate::Min | Aggregate::Max),
                argument: Some(argument),
                ..
            },
        ] if alone => Some((argument, *function == Aggregate::Max)),
        _ => None,
    }
}
