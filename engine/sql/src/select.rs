//! Makes the result of a `SELECT` from the rows that were found: groups, windows, order and limits.

use super::{
    aggregates::LOOKUP_WORK,
    derived::series_of,
    errors::Attempt,
    names::{Scope, Tuple, is_grouped, output_position, windows_of},
    operators::sort_key,
    query::{ROW_WORK, RowLock, Search, extreme, values_of},
    run::{Rows, Run},
};
use std::{
    cmp::Ordering,
    collections::{BTreeMap, BTreeSet},
};
use txlab_store::relational::{Engine, Request, Row, RowMode, TableMode, Value, WhenBusy};
use txlab_syntax::sql::ast::{Expr, Locking, Order, Select};

/// The work of starting a query, whatever it reads.
const QUERY_WORK: usize = 100;

/// A row of the result, before any limit.
pub struct Output {
    /// The number of the group, or of the found row, that it came from.
    pub source: usize,
    values: Vec<Value>,
    /// The values of `DISTINCT ON`.
    kind: Vec<Value>,
}

fn row_lock(lock: Locking) -> RowLock {
    let mode = match (lock.exclusive, lock.weak) {
        (false, true) => RowMode::KeyShare,
        (false, false) => RowMode::Share,
        (true, true) => RowMode::NoKeyUpdate,
        (true, false) => RowMode::Update,
    };
    let when_busy = match lock {
        Locking { nowait: true, .. } => WhenBusy::Fail,
        Locking { skip_locked: true, .. } => WhenBusy::Skip,
        _ => WhenBusy::Wait,
    };
    RowLock { mode, when_busy, writes: false }
}

impl Run<'_> {
    /// Runs a `SELECT`. With `exists`, one row is enough.
    pub fn query(
        &mut self,
        query: &Select,
        outer: Option<&Scope<'_>>,
        exists: bool,
    ) -> Attempt<(Vec<String>, Rows)> {
        self.spend(QUERY_WORK)?;
        self.announce_locks(query)?;
        let tables = self.open_all(&query.from)?;
        let mut search = self.search(query, &tables, outer)?;
        self.start_reading();
        let names = self.output_names(&query.items, &tables)?;
        let scope = Scope { clause: "SELECT", ..search.scope };
        if let Some((place, arguments)) = series_of(query) {
            return Ok((names, self.series_rows(query, place, arguments, &scope)?));
        }
        let offset = self.count(query.offset.as_ref())?.unwrap_or(0);
        let limit = self.count(query.limit.as_ref())?.into_iter().chain(exists.then_some(1)).min();
        let (lock, grouped) = (query.lock.map(row_lock), is_grouped(query));
        if self.is_innodb() {
            let asked =
                lock.map(|lock| Request { exclusive: lock.mode.is_exclusive(), when_busy: lock.when_busy });
            search.lock =
                asked.or(self.reads_lock.then_some(Request { exclusive: false, when_busy: WhenBusy::Wait }));
        }
        let needs_all = grouped
            || query.counts_all
            || query.distinct
            || query.having.is_some()
            || !query.distinct_on.is_empty()
            || !windows_of(query).is_empty();
        search.wanted = limit.filter(|_| !needs_all).map(|limit| limit + offset);

        let mut found = if limit == Some(0) && !query.counts_all {
            Vec::new()
        } else {
            self.find_rows(&mut search, lock)?
        };
        let tuples = found.iter().map(|rows| values_of(rows));
        let groups = if grouped {
            self.group(query, &scope, tuples)?
        } else {
            tuples.map(|rows| vec![rows]).collect()
        };
        let (mut rows, mut seen) = (Rows::new(), BTreeSet::new());
        for Output { source, mut values, kind } in self.sorted(query, &names, &scope, &groups)? {
            if !query.counts_all && limit.is_some_and(|limit| rows.len() == limit + offset) {
                break;
            }
            if let Some(lock) = lock.filter(|_| !self.is_innodb()) {
                let before = values_of(&found[source]);
                if !self.lock_found(&search, &mut found[source], lock)? {
                    continue;
                }
                let after = values_of(&found[source]);
                if after != before {
                    values = self.project(&query.items, &Scope { rows: &after, ..scope })?;
                }
            }
            let kind = if query.distinct { self.row_key(&values)? } else { kind };
            if kind.is_empty() || seen.insert(kind) {
                rows.push(values);
            }
        }
        if query.counts_all {
            self.locals.edit().found_rows = Some(rows.len() as i64);
        }
        rows.drain(..offset.min(rows.len()));
        rows.truncate(limit.unwrap_or(usize::MAX));
        Ok((names, rows))
    }

    /// What a locking read takes on its tables.
    fn announce_locks(&mut self, query: &Select) -> Attempt<()> {
        let Some(lock) = query.lock else { return Ok(()) };
        self.wait_limit = lock.wait.or(self.wait_limit);
        for source in query.from.iter().filter(|source| !source.unlocked) {
            match self.engine {
                Engine::Postgres => self.lock_table(&source.table, TableMode::RowShare, false)?,
                Engine::InnoDb if lock.exclusive => self.announce_write(source)?,
                Engine::InnoDb => self.open_table(&source.table, false).map(drop)?,
            }
        }
        Ok(())
    }

    fn find_rows(
        &mut self,
        search: &mut Search<'_>,
        lock: Option<RowLock>,
    ) -> Attempt<Vec<Vec<Option<Row>>>> {
        let extreme = extreme(search.query).and(search.order.as_ref()).map(|(columns, _)| columns[0]);
        search.wanted = search.wanted.or(extreme.map(|_| 1));
        let mut found = Vec::new();
        self.join(search, &mut Vec::new(), &mut |run, rows| {
            run.spend_each(rows.len() + 2, ROW_WORK)?;
            let path = search.path.get();
            if let Some(lock) = lock.filter(|_| path.stepwise)
                && !run.lock_found(search, &mut rows.to_vec(), lock)?
            {
                return Ok(true);
            }
            if extreme.is_none_or(|column| rows[0].as_ref().is_some_and(|row| !row.values[column].is_null()))
            {
                found.push(rows.to_vec());
            }
            Ok(!(run.is_innodb() && path.ordered || path.stepwise)
                || search.wanted.is_none_or(|wanted| found.len() < wanted))
        })?;
        Ok(found)
    }

    /// The form in which rows are told apart and sorted.
    pub fn row_key(&self, values: &[Value]) -> Attempt<Vec<Value>> {
        self.spend(LOOKUP_WORK + values.iter().map(|value| 12 + value.text_size()).sum::<usize>())?;
        Ok(values.iter().map(|value| sort_key(self.engine, value)).collect())
    }

    pub fn sort_keys<'e>(
        &mut self,
        terms: impl IntoIterator<Item = &'e Expr>,
        scope: &Scope<'_>,
    ) -> Attempt<Vec<Value>> {
        let values = self.evaluate_all(terms, scope)?;
        if values.is_empty() { Ok(values) } else { self.row_key(&values) }
    }

    fn group(
        &mut self,
        query: &Select,
        scope: &Scope<'_>,
        tuples: impl Iterator<Item = Tuple>,
    ) -> Attempt<Vec<Vec<Tuple>>> {
        if query.group.is_empty() {
            return Ok(vec![tuples.collect()]);
        }
        let terms: Vec<_> = query.group.iter().map(|key| self.group_key(key, query, scope)).collect();
        let mut groups: BTreeMap<Vec<Value>, Vec<Tuple>> = BTreeMap::new();
        for rows in tuples {
            let key =
                self.sort_keys(terms.iter().copied(), &Scope { rows: &rows, items: &query.items, ..*scope })?;
            groups.entry(key).or_default().push(rows);
        }
        Ok(groups.into_values().collect())
    }

    /// The result row of each group that passes `HAVING`, in the order of `ORDER BY`.
    pub fn sorted(
        &mut self,
        query: &Select,
        names: &[String],
        scope: &Scope<'_>,
        groups: &[Vec<Tuple>],
    ) -> Attempt<Vec<Output>> {
        let (mut sources, mut scopes) = (Vec::new(), Vec::new());
        for (at, group) in groups.iter().enumerate() {
            self.spend(2 * ROW_WORK)?;
            let scope = Scope { rows: group.first().map_or(&[], |rows| rows), group: Some(group), ..*scope };
            if query
                .having
                .as_ref()
                .map_or(Ok(true), |having| self.holds(having, &Scope { items: &query.items, ..scope }))?
            {
                sources.push(at);
                scopes.push(scope);
            }
        }
        // With no `ORDER BY`, rows stay as the last window has sorted them.
        let (mut computed, mut places) = (Vec::new(), Vec::from_iter(0..scopes.len()));
        for window in windows_of(query) {
            let (values, order) = self.window(window, &scopes)?;
            computed.push((window, values));
            places = order;
        }
        let positions: Vec<_> = query.order.iter().map(|order| output_position(&order.expr, names)).collect();
        let (mut outputs, mut keys) = (Vec::new(), Vec::new());
        for at in places {
            let windows: Vec<_> =
                computed.iter().map(|(window, values)| (*window, values[at].clone())).collect();
            let scope = Scope { windows: &windows, ..scopes[at] };
            let (values, with_items) =
                (self.project(&query.items, &scope)?, Scope { items: &query.items, ..scope });
            let mut key = Vec::new();
            for (order, position) in query.order.iter().zip(&positions) {
                key.push(
                    position.map_or_else(
                        || self.evaluate(&order.expr, &with_items),
                        |at| Ok(values[at].clone()),
                    )?,
                );
            }
            keys.push(if key.is_empty() { key } else { self.row_key(&key)? });
            let terms: Vec<_> =
                query.distinct_on.iter().map(|term| self.group_key(term, query, &scope)).collect();
            self.spend_each(terms.len(), 8 * query.items.len())?;
            outputs.push(Some(Output {
                source: sources[at],
                values,
                kind: self.sort_keys(terms, &with_items)?,
            }));
        }
        let order = self.order_of(&keys.iter().map(Vec::as_slice).collect::<Vec<_>>(), &query.order)?;
        Ok(order.into_iter().filter_map(|at| outputs[at].take()).collect())
    }

    /// The places of the keys, from the first to the last. Any part beyond `directions` ascends.
    pub fn order_of(&self, keys: &[&[Value]], directions: &[Order]) -> Attempt<Vec<usize>> {
        let mut places = Vec::from_iter(0..keys.len());
        let Some(width) = keys.first().map(|key| key.len()).filter(|&width| width > 0) else {
            return Ok(places);
        };
        self.spend_each(keys.len(), (1 + keys.len().ilog2() as usize) * (2 + 2 * width))?;
        let compare = |at: usize, left: &Value, right: &Value| {
            let (descending, nulls_first) =
                directions.get(at).map_or((false, None), |order| (order.descending, order.nulls_first));
            // `NULL` is the least value in MySQL, and the greatest in PostgreSQL.
            let nulls_first = nulls_first.unwrap_or(self.is_innodb() != descending);
            let by_value = if descending { right.cmp(left) } else { left.cmp(right) };
            (left.is_null() != nulls_first).cmp(&(right.is_null() != nulls_first)).then(by_value)
        };
        places.sort_by(|&left, &right| {
            let mut terms = (0..width).map(|at| compare(at, &keys[left][at], &keys[right][at]));
            terms.find(|order| order.is_ne()).unwrap_or(Ordering::Equal)
        });
        Ok(places)
    }
}
