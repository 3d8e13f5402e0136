//! Finds the rows of a query, or those that a change applies to, locking them the way each engine does.

use super::{
    errors::Attempt,
    names::{Scope, Tuple, is_grouped, output_position},
    operators::sort_key,
    plan::Needs,
    run::{Entry, Opened, Rows, Run},
};
use std::cmp::Ordering;
use txlab_store::relational::{Cursor, Engine, Request, Row, Scan, TableMode, Value, WhenBusy};
use txlab_syntax::sql::ast::{Aggregate, Expr, Item, Operator, Select};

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
    order: Option<(Vec<usize>, bool)>,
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
            match own(named.unwrap_or(&order.expr)).filter(|_| order.descending == first.descending) {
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
        let (scans, keeps_locks) = match source.derived {
            Some(_) => (Vec::new(), false),
            None => self.scans(search, rows)?,
        };
        let (mut matched, mut more) = (false, true);
        let mut visit = |run: &mut Run<'_>, row: &Row, locked: bool| {
            rows.push(Some(row.clone()));
            let values = values_of(rows);
            let joins = source
                .on
                .as_ref()
                .map_or(Ok(true), |on| run.holds(on, &Scope { rows: &values, tables, ..search.scope }))?;
            matched |= joins;
            let passes = joins && run.passes(search, level, &values)?;
            let more = !(passes && locked) || run.join(search, rows, sink)?;
            rows.pop();
            Ok((passes || keeps_locks, more))
        };
        if let Some(parts) = &source.derived {
            let derived = self.derived_rows(parts)?;
            self.spend(derived.len())?;
            for values in derived.iter() {
                more = more && visit(self, &Row::computed(values.as_slice().into()), true)?.1;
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
        let mut conditions = Vec::new();
        source.on.iter().for_each(|on| conjuncts(on, &mut conditions));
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

    pub fn passes(
        &mut self,
        search: &Search<'_>,
        level: usize,
        rows: &[Option<txlab_store::relational::Values>],
    ) -> Attempt<bool> {
        for (_, condition) in search.conditions.iter().filter(|(at, _)| *at == level) {
            if !self.holds(condition, &Scope { rows, ..search.scope })? {
                return Ok(false);
            }
        }
        Ok(true)
    }

    /// Offers each row, saying whether it is final. The visitor answers whether it matches and whether to go on.
    pub fn scan(&mut self, scan: &Scan, lock: Option<Request>, visit: &mut Visitor<'_>) -> Attempt<bool> {
        let Some(lock) = lock else {
            let read = self.once(&mut |store, session| Ok(Entry::Rows(store.read(session, scan)?.into())))?;
            let Entry::Rows(rows) = read else { return Ok(true) };
            self.spend(rows.len())?;
            for row in rows.iter() {
                if !visit(self, row, true)?.1 {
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
                (_, false) => return Ok(false),
                (true, _) if !found.locked => {
                    cursor.step_back();
                    request.when_busy = WhenBusy::Wait;
                }
                (true, _) => {}
                (false, _) => drop(self.once(&mut |store, session| {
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
        request: Request,
        writes: bool,
    ) -> Attempt<bool> {
        let mut changed = false;
        let locked = if writes { &search.scope.tables[..1] } else { search.scope.tables };
        for ((row, table), source) in rows.iter_mut().zip(locked).zip(&search.query.from) {
            let Some(row) = row.as_mut().filter(|_| !source.unlocked) else { continue };
            let Some(latest) =
                self.row_once(&|store, session| store.lock_row(session, table.id, row, request, writes))?
            else {
                return Ok(false);
            };
            changed |= !latest.is_same_version(row);
            *row = latest;
        }
        let values = values_of(rows);
        let joined = search.query.from.iter().zip(&values).filter(|(_, row)| row.is_some());
        let joins = joined.filter_map(|(source, _)| source.on.as_ref());
        for condition in joins.chain(&search.query.filter).filter(|_| changed) {
            if !self.holds(condition, &Scope { rows: &values, ..search.scope })? {
                return Ok(false);
            }
        }
        Ok(true)
    }

    /// Runs a `SELECT`. With `exists`, one row is enough.
    pub fn query(
        &mut self,
        query: &Select,
        outer: Option<&Scope<'_>>,
        exists: bool,
    ) -> Attempt<(Vec<String>, Rows)> {
        for source in query.from.iter().filter(|source| query.lock.is_some() && !source.unlocked) {
            match self.engine {
                Engine::Postgres => self.lock_table(&source.table, TableMode::RowShare, false)?,
                Engine::InnoDb if query.lock.is_some_and(|lock| lock.exclusive) => {
                    self.announce_write(source)?
                }
                Engine::InnoDb => {}
            }
        }
        let tables = self.open_all(&query.from)?;
        let mut search = self.search(query, &tables, outer)?;
        self.start_reading();
        let names = self.output_names(&query.items, &tables)?;
        let offset = self.count(query.offset.as_ref())?.unwrap_or(0);
        let limit = self.count(query.limit.as_ref())?.into_iter().chain(exists.then_some(1)).min();
        let request = query.lock.map(|lock| {
            let when_busy = if lock.nowait {
                WhenBusy::Fail
            } else if lock.skip_locked {
                WhenBusy::Skip
            } else {
                WhenBusy::Wait
            };
            Request { exclusive: lock.exclusive, when_busy }
        });
        let (grouped, innodb) = (is_grouped(query), self.engine == Engine::InnoDb);
        if innodb {
            search.lock = request
                .or(self.reads_lock.then_some(Request { exclusive: false, when_busy: WhenBusy::Wait }));
        }
        let needs_all = grouped || query.distinct || query.having.is_some();
        search.wanted = limit.filter(|_| !needs_all).map(|limit| limit + offset);
        let extreme = extreme(query).and(search.order.as_ref()).map(|(columns, _)| columns[0]);
        search.wanted = search.wanted.or(extreme.map(|_| 1));

        let mut found: Vec<Vec<Option<Row>>> = Vec::new();
        if limit != Some(0) {
            self.join(&search, &mut Vec::new(), &mut |run, rows| {
                let path = search.path.get();
                if let Some(request) = request.filter(|_| path.stepwise)
                    && !run.lock_found(&search, &mut rows.to_vec(), request, false)?
                {
                    return Ok(true);
                }
                if extreme
                    .is_none_or(|column| rows[0].as_ref().is_some_and(|row| !row.values[column].is_null()))
                {
                    found.push(rows.to_vec());
                }
                Ok(!(innodb && path.ordered || path.stepwise)
                    || search.wanted.is_none_or(|wanted| found.len() < wanted))
            })?;
        }
        let scope = Scope { clause: "SELECT", ..search.scope };
        let mut groups: Vec<Vec<Tuple>> = found.iter().map(|rows| vec![values_of(rows)]).collect();
        if grouped {
            groups = self.group(query, &scope, groups)?;
        }
        let mut outputs = self.sorted(query, &names, &scope, &groups)?;

        let mut rows = Rows::new();
        let mut seen = Vec::new();
        for (at, mut output) in outputs.drain(..) {
            if limit.is_some_and(|limit| rows.len() == limit + offset) {
                break;
            }
            if let Some(request) = request.filter(|_| !innodb) {
                if !self.lock_found(&search, &mut found[at], request, false)? {
                    continue;
                }
                output = self.project(&query.items, &Scope { rows: &values_of(&found[at]), ..scope })?;
            }
            if query.distinct {
                let key: Vec<_> = output.iter().map(|value| sort_key(self.engine, value)).collect();
                let Err(place) = seen.binary_search(&key) else { continue };
                seen.insert(place, key);
            }
            rows.push(output);
        }
        rows.drain(..offset.min(rows.len()));
        Ok((names, rows))
    }

    fn group(
        &mut self,
        query: &Select,
        scope: &Scope<'_>,
        rows: Vec<Vec<Tuple>>,
    ) -> Attempt<Vec<Vec<Tuple>>> {
        let terms: Vec<_> = query.group.iter().map(|key| self.group_key(key, query, scope)).collect();
        let (mut keys, mut groups) =
            if terms.is_empty() { (vec![Vec::new()], vec![Vec::new()]) } else { Default::default() };
        for rows in rows.into_iter().flatten() {
            let mut key = Vec::new();
            for term in &terms {
                key.push(sort_key(
                    self.engine,
                    &self.evaluate(term, &Scope { rows: &rows, items: &query.items, ..*scope })?,
                ));
            }
            match keys.binary_search(&key) {
                Ok(at) => groups[at].push(rows),
                Err(at) => {
                    keys.insert(at, key);
                    groups.insert(at, vec![rows]);
                }
            }
        }
        Ok(groups)
    }

    /// The result row of each group that passes `HAVING`, with the group's number, in the order of `ORDER BY`.
    pub fn sorted(
        &mut self,
        query: &Select,
        names: &[String],
        scope: &Scope<'_>,
        groups: &[Vec<Tuple>],
    ) -> Attempt<Vec<(usize, Vec<Value>)>> {
        let mut outputs = Vec::new();
        for (at, group) in groups.iter().enumerate() {
            let scope = Scope { rows: group.first().map_or(&[], |rows| rows), group: Some(group), ..*scope };
            let with_items = Scope { items: &query.items, ..scope };
            if query.having.as_ref().map_or(Ok(true), |having| self.holds(having, &with_items))? {
                let output = self.project(&query.items, &scope)?;
                let mut keys = Vec::new();
                for order in &query.order {
                    let key = match output_position(&order.expr, names) {
                        Some(column) => output[column].clone(),
                        None => self.evaluate(&order.expr, &with_items)?,
                    };
                    keys.push(sort_key(self.engine, &key));
                }
                outputs.push((keys, at, output));
            }
        }
        // NULL comes first in MySQL and last in PostgreSQL.
        let last = |value: &Value| self.engine == Engine::Postgres && value.is_null();
        outputs.sort_by(|(left, ..), (right, ..)| {
            let terms = left.iter().zip(right).zip(&query.order);
            terms.fold(Ordering::Equal, |so_far, ((left, right), order)| {
                let ascending = (last(left), left).cmp(&(last(right), right));
                so_far.then(if order.descending { ascending.reverse() } else { ascending })
            })
        });
        Ok(outputs.into_iter().map(|(_, at, output)| (at, output)).collect())
    }
}

type Visitor<'a> = dyn FnMut(&mut Run<'_>, &Row, bool) -> Attempt<(bool, bool)> + 'a;

/// The argument of a lone `MIN` or `MAX`, which one end of an index can answer, and whether it is `MAX`.
fn extreme(query: &Select) -> Option<(&Expr, bool)> {
    let [Item::Value { expr, .. }] = &query.items[..] else { return None };
    let (mut aggregates, alone) =
        (Vec::new(), query.group.is_empty() && query.having.is_none() && query.from.len() == 1);
    expr.any(&mut |inner| {
        aggregates.extend(matches!(inner, Expr::Aggregate { .. }).then_some(inner));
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
