//! Chooses the index to read a table by. This decides what InnoDB locks and what PostgreSQL's SSI notices.

use super::{
    definition::same_name,
    errors::{self, Attempt},
    journal::Entry,
    names::Scope,
    numbers::numeric,
    operators::sort_key,
    run::{Opened, Run},
};
use std::cmp::Ordering;
use txlab_store::relational::{Engine, Isolation, KeyRange, Scan, TableId, Value, weight};
use txlab_syntax::sql::ast::{Expr, IndexHint, Operator, Type};

/// Past this many ranges, further columns of an index are left to the filter.
const MAX_RANGES: usize = 2_000;
/// An index with more keys than this no longer fits the one page that the model gives it.
const MAX_STEPWISE_KEYS: usize = 200;

/// What a statement needs from one table of a scope.
pub struct Needs<'a> {
    pub table: usize,
    /// All of these must hold.
    pub conditions: &'a [&'a Expr],
    /// The columns that it reads; `None` when it changes rows.
    pub columns: Option<&'a [usize]>,
    /// The columns of `ORDER BY`, and whether it is descending.
    pub order: Option<(&'a [usize], bool)>,
    pub limited: bool,
    pub hint: Option<&'a IndexHint>,
}

pub struct Plan {
    pub scan: Scan,
    /// The scan yields rows in the wanted order.
    pub ordered: bool,
    /// It looks up one row by a unique key.
    pub single: bool,
}

/// How well an index serves the conditions. A greater one is better.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Rank {
    /// It leads to one row at most.
    is_unique_lookup: bool,
    is_one_point: bool,
    /// How many leading columns are fixed to values.
    fixed: usize,
}

pub fn plain_scan(table: TableId, index: usize, range: KeyRange) -> Scan {
    Scan { table, index, ranges: vec![range], descending: false, covering: false, pushed_down: false }
}

/// Compares lower bounds; an empty one is the lowest.
fn by_low(left: &KeyRange, right: &KeyRange) -> Ordering {
    (&left.low, left.low_open).cmp(&(&right.low, right.low_open))
}

/// Compares upper bounds; an empty one is the highest.
fn by_high(left: &KeyRange, right: &KeyRange) -> Ordering {
    (left.high.is_empty(), &left.high, !left.high_open).cmp(&(
        right.high.is_empty(),
        &right.high,
        !right.high_open,
    ))
}

fn between(from: &KeyRange, to: &KeyRange) -> KeyRange {
    KeyRange {
        low: from.low.clone(),
        low_open: from.low_open,
        high: to.high.clone(),
        high_open: to.high_open,
    }
}

fn is_empty(range: &KeyRange) -> bool {
    !range.high.is_empty()
        && (range.low > range.high || range.low == range.high && (range.low_open || range.high_open))
}

fn intersect(left: &[KeyRange], right: &[KeyRange]) -> Vec<KeyRange> {
    let mut common = Vec::new();
    let (mut left, mut right) = (left.iter().peekable(), right.iter().peekable());
    while let (Some(&a), Some(&b)) = (left.peek(), right.peek()) {
        let ends_first = if by_high(a, b).is_le() { left.next() } else { right.next() };
        let overlap = between(if by_low(a, b).is_ge() { a } else { b }, ends_first.unwrap_or(a));
        common.extend((!is_empty(&overlap)).then_some(overlap));
    }
    common
}

fn unite(mut ranges: Vec<KeyRange>) -> Vec<KeyRange> {
    ranges.sort_by(by_low);
    ranges.dedup_by(|next, last| {
        let overlaps = !is_empty(&between(next, last));
        if overlaps && by_high(next, last).is_gt() {
            *last = between(last, next);
        }
        overlaps
    });
    ranges
}

impl Run<'_> {
    pub fn plan(&mut self, scope: &Scope<'_>, needs: &Needs<'_>) -> Attempt<Plan> {
        let table = &scope.tables[needs.table];
        let (indexes, innodb) = (&table.schema.indexes, self.engine == Engine::InnoDb);
        let (allowed, forced) =
            (self.allowed_indexes(table, needs.hint)?, needs.hint.is_some_and(|hint| hint.forces));
        let width = needs.columns.map_or(0, <[_]>::len) + needs.order.map_or(0, |(order, _)| order.len());
        self.spend(indexes.iter().map(|index| 24 + width * (1 + index.columns.len())).sum())?;
        let mut best: Option<(Rank, Plan)> = None;
        for (number, index) in indexes.iter().enumerate().filter(|(number, _)| allowed[*number]) {
            let (ranges, fixed) = self.index_ranges(scope, needs, &index.columns)?;
            let Some(ranges) = ranges else { continue };
            let is_one_point = ranges.len() <= 1 && ranges.iter().all(KeyRange::is_point);
            let single = is_one_point && index.unique && fixed == index.columns.len() || ranges.is_empty();
            let rank = Rank { is_unique_lookup: single, is_one_point, fixed };
            let plan = self.path(scope, needs, number, ranges, fixed);
            if best.as_ref().is_none_or(|(other, _)| rank > *other)
                && (single || !innodb || forced || self.beats_full_scan(&plan, needs)?)
            {
                best = Some((rank, Plan { single, ..plan }));
            }
        }
        if let Some((_, plan)) = best {
            return Ok(plan);
        }
        let mut whole =
            (0..indexes.len()).map(|number| self.path(scope, needs, number, vec![KeyRange::default()], 0));
        let (table_scan, mut others) = (whole.next(), whole.collect::<Vec<_>>());
        let table_scan = table_scan.expect("every table has an index that holds its rows");
        let sorts = needs.order.is_some() && !table_scan.ordered;
        let preferred = others.iter().position(|plan| match self.engine {
            _ if !allowed[plan.scan.index] => false,
            Engine::InnoDb if sorts => plan.ordered && (needs.limited || plan.scan.covering || forced),
            Engine::InnoDb => {
                // An index that has every column is no shorter than the table.
                let width = indexes[plan.scan.index].columns.len() + indexes[0].columns.len();
                let is_shorter = !table_scan.scan.covering || width < table.shown().len();
                plan.scan.covering && needs.order.is_none() && is_shorter
            }
            Engine::Postgres => sorts && plan.ordered && (needs.limited || needs.conditions.is_empty()),
        });
        Ok(preferred.map_or(table_scan, |at| others.swap_remove(at)))
    }

    /// For each index, whether the statement's hint lets it be used.
    fn allowed_indexes(&self, table: &Opened, hint: Option<&IndexHint>) -> Attempt<Vec<bool>> {
        let indexes = &table.schema.indexes;
        let mut allowed = vec![hint.is_none_or(|hint| hint.ignores); indexes.len()];
        for (name, ignores) in
            hint.iter().flat_map(|hint| hint.indexes.iter().map(|name| (name, hint.ignores)))
        {
            self.spend(indexes.len())?;
            let at = indexes.iter().position(|index| same_name(&index.name, name));
            allowed[at.ok_or_else(|| self.error(&errors::NO_INDEX, &[name, &table.alias]))?] = !ignores;
        }
        Ok(allowed)
    }

    /// Charges for copying and sorting ranges.
    fn pay_for(&self, ranges: &[KeyRange]) -> Attempt<()> {
        let bytes: u64 = ranges.iter().map(|range| 96 + weight(&range.low) + weight(&range.high)).sum();
        self.store.charge(bytes / 4);
        self.afford(0)
    }

    fn path(
        &self,
        scope: &Scope<'_>,
        needs: &Needs<'_>,
        index: usize,
        mut ranges: Vec<KeyRange>,
        fixed: usize,
    ) -> Plan {
        let table = &scope.tables[needs.table];
        // An entry of a secondary index ends with the primary key.
        let mut columns = table.schema.indexes[index].columns.clone();
        columns.extend(table.schema.indexes[0].columns.iter().filter(|_| index > 0));
        let covering = needs.columns.is_some_and(|used| used.iter().all(|column| columns.contains(column)));
        let (constant, sorted) = columns.split_at(if ranges.len() == 1 { fixed } else { 0 });
        let (ordered, descending) = needs.order.map_or((true, false), |(order, descending)| {
            let order: Vec<_> = order.iter().copied().filter(|column| !constant.contains(column)).collect();
            let ordered = sorted.starts_with(&order);
            (ordered, ordered && descending && !order.is_empty())
        });
        if descending {
            ranges.reverse();
        }
        let pushed_down = needs.columns.is_some() && !covering && !descending;
        Plan {
            scan: Scan { table: table.id, index, ranges, descending, covering, pushed_down },
            ordered,
            single: false,
        }
    }

    /// Where PostgreSQL takes the order from an index, it reads a row only when that row is needed, and
    /// SERIALIZABLE notices the difference. Returns the scan cut at each key, or nothing for any other plan.
    pub fn steps_of(&mut self, plan: &Plan, needs: &Needs<'_>) -> Attempt<Vec<Scan>> {
        let scan = &plan.scan;
        let is_stepwise = self.engine == Engine::Postgres
            && self.store.isolation(self.session) == Isolation::Serializable
            && self.store.schema(scan.table).indexes[scan.index].columns.len() == 1
            && plan.ordered
            && !plan.single
            && needs.order.is_some()
            && (needs.limited || needs.conditions.is_empty());
        if !is_stepwise {
            return Ok(Vec::new());
        }
        let keys =
            self.once(&mut |store, _| Ok(Entry::Keys(store.leading_keys(scan.table, scan.index).into())))?;
        let keys = match keys {
            Entry::Keys(keys) if keys.len() <= MAX_STEPWISE_KEYS && !keys.iter().any(Value::is_null) => keys,
            _ => return Ok(Vec::new()),
        };
        (0..=keys.len()).try_for_each(|_| self.pay_for(&scan.ranges))?;
        let whole = unite(scan.ranges.clone());
        let bound = |at: Option<usize>| Vec::from_iter(at.and_then(|at| keys.get(at)).cloned());
        let step = |at: usize| {
            let (low, high) = (bound(at.checked_sub(1)), bound(Some(at)));
            let (low_open, high_open) =
                (!scan.descending && !low.is_empty(), scan.descending && !high.is_empty());
            Scan { ranges: intersect(&whole, &[KeyRange { low, low_open, high, high_open }]), ..scan.clone() }
        };
        let mut steps: Vec<_> = (0..=keys.len()).map(step).filter(|step| !step.ranges.is_empty()).collect();
        if scan.descending {
            steps.reverse();
        }
        Ok(steps)
    }

    /// MariaDB reads a table whole when an index would lead to much of it. The thresholds are fitted to
    /// its `EXPLAIN` on tables of up to twenty rows.
    fn beats_full_scan(&mut self, plan: &Plan, needs: &Needs<'_>) -> Attempt<bool> {
        let scan = &plan.scan;
        let sorts = needs.order.is_some() && needs.columns.is_some();
        if scan.index == 0 && (sorts && plan.ordered || scan.ranges.len() < 2) {
            return Ok(true);
        }
        let size = self.number_once(&|store| store.size(scan.table) as i64)?;
        if scan.index == 0 {
            let lookups = scan.ranges.len() as i64;
            return Ok(if scan.covering { 8 * lookups <= size + 4 } else { 6 * lookups <= size + 13 });
        }
        let entries = self.number_once(&|store| store.estimate(scan) as i64)?;
        Ok(match (sorts && needs.limited, plan.ordered) {
            _ if scan.covering => true,
            (true, true) => true,
            (true, false) => entries * entries + 2 <= size.max(3),
            _ => 6 * entries <= size + 14,
        })
    }

    /// The ranges of an index that can hold matching rows, and how many leading columns are fixed to values.
    fn index_ranges(
        &mut self,
        scope: &Scope<'_>,
        needs: &Needs<'_>,
        columns: &[usize],
    ) -> Attempt<(Option<Vec<KeyRange>>, usize)> {
        let (mut ranges, mut fixed): (Option<Vec<KeyRange>>, usize) = (None, 0);
        for &column in columns {
            let Some(parts) = self.all_of(needs.conditions, scope, (needs.table, column))? else { break };
            let prefixes = ranges.clone().unwrap_or_else(|| vec![KeyRange::default()]);
            if ranges.is_some() && prefixes.len() * parts.len() > MAX_RANGES {
                break;
            }
            let extend = |prefix: &KeyRange, part: &KeyRange| KeyRange {
                low: [&prefix.low[..], &part.low].concat(),
                high: [&prefix.high[..], &part.high].concat(),
                ..*part
            };
            ranges = Some(
                prefixes.iter().flat_map(|prefix| parts.iter().map(|part| extend(prefix, part))).collect(),
            );
            self.pay_for(ranges.as_deref().unwrap_or_default())?;
            if !parts.iter().all(KeyRange::is_point) {
                break;
            }
            fixed += 1;
        }
        Ok((ranges, fixed))
    }

    fn all_of(
        &mut self,
        conditions: &[&Expr],
        scope: &Scope<'_>,
        column: (usize, usize),
    ) -> Attempt<Option<Vec<KeyRange>>> {
        let mut ranges: Option<Vec<KeyRange>> = None;
        for condition in conditions {
            if let Some(more) = self.column_ranges(condition, scope, column)? {
                self.pay_for(ranges.as_deref().unwrap_or(&more))?;
                ranges = Some(ranges.map_or_else(|| more.clone(), |ranges| intersect(&ranges, &more)));
            }
        }
        Ok(ranges)
    }

    /// The values of one column that a condition allows, or `None` if it says nothing that an index can use.
    fn column_ranges(
        &mut self,
        condition: &Expr,
        scope: &Scope<'_>,
        column: (usize, usize),
    ) -> Attempt<Option<Vec<KeyRange>>> {
        self.spend(4)?;
        let Expr::Apply(operator, arguments) = condition else { return Ok(None) };
        let is_column = |at: usize| {
            arguments.get(at).and_then(|argument| self.plain_column(argument, scope)) == Some(column)
        };
        let (operands, flipped) = match operator {
            Operator::And => return self.all_of(&Vec::from_iter(arguments), scope, column),
            Operator::Or => {
                let left = self.column_ranges(&arguments[0], scope, column)?;
                let right = self.column_ranges(&arguments[1], scope, column)?;
                let Some(both) = left.zip(right).map(|(left, right)| [left, right].concat()) else {
                    return Ok(None);
                };
                return self.pay_for(&both).map(|()| Some(unite(both)));
            }
            Operator::IsNull if is_column(0) => return Ok(Some(vec![KeyRange::point(vec![Value::Null])])),
            Operator::NotEqual | Operator::Same if self.engine == Engine::Postgres => return Ok(None),
            Operator::In if is_column(0) => (&arguments[1..], false),
            Operator::Equal
            | Operator::Same
            | Operator::NotEqual
            | Operator::Less
            | Operator::LessOrEqual
            | Operator::Greater
            | Operator::GreaterOrEqual => match (is_column(0), is_column(1)) {
                (true, _) => (&arguments[1..], false),
                (_, true) => (&arguments[..1], true),
                _ => return Ok(None),
            },
            _ => return Ok(None),
        };
        let mut ranges = Vec::new();
        for operand in operands {
            let Some(value) = self.bound(operand, scope, column)? else { return Ok(None) };
            let open = !matches!(operator, Operator::LessOrEqual | Operator::GreaterOrEqual);
            let below = KeyRange {
                low: vec![Value::Null],
                low_open: true,
                high: vec![value.clone()],
                high_open: open,
            };
            let above = KeyRange { low: vec![value.clone()], low_open: open, ..KeyRange::default() };
            match operator {
                Operator::Same => ranges.push(KeyRange::point(vec![value])),
                _ if value.is_null() => {}
                Operator::Equal | Operator::In => ranges.push(KeyRange::point(vec![value])),
                Operator::NotEqual => ranges.extend([below, above]),
                _ if matches!(operator, Operator::Less | Operator::LessOrEqual) != flipped => {
                    ranges.push(below)
                }
                _ => ranges.push(above),
            }
        }
        self.pay_for(&ranges).map(|()| Some(unite(ranges)))
    }

    /// The operand as a key of the column's index, if it is known before the table is read.
    fn bound(
        &mut self,
        operand: &Expr,
        scope: &Scope<'_>,
        (table, column): (usize, usize),
    ) -> Attempt<Option<Value>> {
        // What changes the session must be computed for each row, and only then.
        let mut depends = operand.any(&mut |inner| {
            matches!(
                inner,
                Expr::AssignUser(..)
                    | Expr::NamedLock(..)
                    | Expr::Apply(Operator::Session(_) | Operator::Random | Operator::Uuid, _)
            )
        });
        self.visit(operand, scope, 0, &mut |mentioned| {
            depends |= mentioned.is_some_and(|(other, _)| other >= table)
        })?;
        if depends {
            return Ok(None);
        }
        let value = self.evaluate(operand, scope)?;
        Ok(match (scope.tables[table].definition.columns[column].kind, &value) {
            (_, Value::Null) => Some(value),
            (kind @ (Type::Date | Type::Timestamp), Value::Text(_)) => {
                let stored = self.cast(value.clone(), kind)?;
                (self.compare(&stored, &value)? == Some(Ordering::Equal)).then_some(stored)
            }
            (Type::Text(_) | Type::Time, Value::Text(_)) => Some(sort_key(self.engine, &value)),
            (Type::Integer { .. } | Type::Decimal(_), _) | (Type::Bool, Value::Bool(_)) => {
                Some(numeric(self.engine, &value)?)
            }
            // Many strings equal one number, so the index is of no use.
            _ => None,
        })
    }
}
