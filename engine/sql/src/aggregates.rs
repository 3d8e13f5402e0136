//! Functions of a group of rows, and window functions.

use super::{
    errors::{self, Attempt},
    names::Scope,
    numbers::numeric,
    operators::sort_key,
    run::Run,
};
use std::collections::BTreeSet;
use txlab_store::relational::Value;
use txlab_syntax::sql::ast::{Aggregate, Expr, Frame, Listing, Operator, Order, Window, WindowFunction};

/// The work of finding a value in a set.
pub const LOOKUP_WORK: usize = 24;

/// An aggregate of the values seen so far.
#[derive(Default)]
struct Total {
    count: i64,
    value: Value,
}

/// What a window function needs of one row.
struct Member {
    /// The partition's values, then those that it is ordered by.
    keys: Vec<Value>,
    arguments: Vec<Value>,
}

impl Run<'_> {
    fn add_to(&self, total: &mut Total, function: Aggregate, value: Value) -> Attempt<()> {
        if value.is_null() {
            return Ok(());
        }
        total.count += 1;
        let so_far = std::mem::take(&mut total.value);
        total.value = match function {
            Aggregate::Count => Value::Null,
            Aggregate::Min => self.extreme(Operator::Least, &[so_far, value])?,
            Aggregate::Max => self.extreme(Operator::Greatest, &[so_far, value])?,
            Aggregate::Sum | Aggregate::Avg if so_far.is_null() => numeric(self.engine, &value)?,
            Aggregate::Sum | Aggregate::Avg => self.arithmetic(Operator::Add, &so_far, &value)?,
        };
        Ok(())
    }

    fn result_of(&self, total: &Total, function: Aggregate) -> Attempt<Value> {
        match function {
            Aggregate::Count => Ok(Value::Int(total.count)),
            Aggregate::Avg => {
                self.arithmetic(Operator::Divide, &total.value, &Value::Decimal(total.count.into()))
            }
            _ => Ok(total.value.clone()),
        }
    }

    /// Whether the value is the first of its kind.
    fn is_new(&self, seen: &mut BTreeSet<Value>, value: &Value) -> Attempt<bool> {
        self.spend(LOOKUP_WORK + value.text_size()).map(|()| seen.insert(sort_key(self.engine, value)))
    }

    pub fn aggregate(
        &mut self,
        function: Aggregate,
        distinct: bool,
        argument: Option<&Expr>,
        scope: &Scope<'_>,
    ) -> Attempt<Value> {
        let group = scope.group.ok_or_else(|| self.error(&errors::MISPLACED_AGGREGATE, &[scope.clause]))?;
        let Some(argument) = argument else { return Ok(Value::Int(group.len() as i64)) };
        let (mut seen, mut total) = (BTreeSet::new(), Total::default());
        for rows in group {
            let value = self.evaluate(argument, &Scope { rows, group: None, ..*scope })?;
            if !distinct || self.is_new(&mut seen, &value)? {
                self.add_to(&mut total, function, value)?;
            }
        }
        self.result_of(&total, function)
    }

    pub fn listing(&mut self, listing: &Listing, scope: &Scope<'_>) -> Attempt<Value> {
        let group = scope.group.ok_or_else(|| self.error(&errors::MISPLACED_AGGREGATE, &[scope.clause]))?;
        let (mut seen, mut entries) = (BTreeSet::new(), Vec::new());
        for rows in group {
            let scope = Scope { rows, group: None, ..*scope };
            let value = self.evaluate(&listing.value, &scope)?;
            if !value.is_null() && (!listing.distinct || self.is_new(&mut seen, &value)?) {
                // Both servers find the distinct values by sorting them.
                let last = listing.distinct.then(|| sort_key(self.engine, &value));
                let mut keys = self.sort_keys(listing.order.iter().map(|order| &order.expr), &scope)?;
                keys.extend(last);
                entries.push((keys, value));
            }
        }
        if entries.is_empty() {
            return Ok(Value::Null);
        }
        let keys: Vec<_> = entries.iter().map(|(keys, _)| &keys[..]).collect();
        let values: Vec<_> =
            self.order_of(&keys, &listing.order)?.into_iter().map(|at| entries[at].1.clone()).collect();
        let separator = self.evaluate(&listing.separator, scope)?.to_string();
        self.join_texts(&separator, &values)
    }

    /// The function's value in each of the rows, and the order that it puts them in.
    pub fn window(&mut self, window: &Window, rows: &[Scope<'_>]) -> Attempt<(Vec<Value>, Vec<usize>)> {
        let mut members = Vec::new();
        for scope in rows {
            self.spend(LOOKUP_WORK)?;
            let terms = window.partition.iter().chain(window.order.iter().map(|order| &order.expr));
            members.push(Member {
                keys: self.sort_keys(terms, scope)?,
                arguments: self.evaluate_all(&window.arguments, scope)?,
            });
        }
        let by_partition =
            window.partition.iter().map(|_| Order { expr: Expr::Null, descending: false, nulls_first: None });
        let directions: Vec<_> = by_partition
            .chain(window.order.iter().map(|order| Order { expr: Expr::Null, ..*order }))
            .collect();
        let keys: Vec<_> = members.iter().map(|member| &member.keys[..]).collect();
        let (order, width) = (self.order_of(&keys, &directions)?, window.partition.len());
        let mut values = vec![Value::Null; rows.len()];
        for partition in order.chunk_by(|&left, &right| keys[left][..width] == keys[right][..width]) {
            let sorted: Vec<_> = partition.iter().map(|&at| &members[at]).collect();
            for (&at, value) in partition.iter().zip(self.over_partition(window, &sorted)?) {
                values[at] = value;
            }
        }
        Ok((values, order))
    }

    fn add_members(&self, total: &mut Total, function: Aggregate, members: &[&Member]) -> Attempt<()> {
        for member in members {
            let value = member.arguments.first().cloned().unwrap_or(Value::Int(1));
            self.spend(4 + value.text_size())?;
            self.add_to(total, function, value)?;
        }
        Ok(())
    }

    fn over_partition(&self, window: &Window, members: &[&Member]) -> Attempt<Vec<Value>> {
        let (mut values, mut total) = (Vec::new(), Total::default());
        for (rank, peers) in (1..).zip(members.chunk_by(|left, right| left.keys == right.keys)) {
            let first = values.len() as i64;
            if let (WindowFunction::Aggregate(function), Frame::ToLastPeer) = (window.function, window.frame)
            {
                self.add_members(&mut total, function, peers)?;
            }
            for (place, Member { arguments, .. }) in (first..).zip(peers) {
                let neighbour = |direction: i64| -> Attempt<Value> {
                    let distance = arguments.get(1).map_or(Ok(1), |distance| self.whole(distance))?;
                    let found =
                        usize::try_from(place + direction * distance).ok().and_then(|at| members.get(at));
                    Ok(found
                        .map_or(arguments.get(2), |member| member.arguments.first())
                        .cloned()
                        .unwrap_or_default())
                };
                let framed = match (window.frame, place as usize) {
                    (Frame::ToLastPeer, _) => members,
                    (Frame::Rows { before, after }, at) => {
                        &members[at.saturating_sub(before as usize)
                            ..=at.saturating_add(after as usize).min(members.len() - 1)]
                    }
                };
                values.push(match window.function {
                    WindowFunction::RowNumber => Value::Int(place + 1),
                    WindowFunction::Rank => Value::Int(first + 1),
                    WindowFunction::DenseRank => Value::Int(rank),
                    WindowFunction::Lag => neighbour(-1)?,
                    WindowFunction::Lead => neighbour(1)?,
                    WindowFunction::Ntile => {
                        // The first tiles take one row more than the others.
                        let (rows, tiles) = (members.len() as i64, self.whole(&arguments[0])?.max(1));
                        let (size, larger) = (rows / tiles, rows % tiles);
                        Value::Int(
                            1 + if place < larger * (size + 1) {
                                place / (size + 1)
                            } else {
                                (place - larger) / size
                            },
                        )
                    }
                    WindowFunction::FirstValue => framed[0].arguments[0].clone(),
                    WindowFunction::Aggregate(function) if window.frame == Frame::ToLastPeer => {
                        self.result_of(&total, function)?
                    }
                    WindowFunction::Aggregate(function) => {
                        let mut own = Total::default();
                        self.add_members(&mut own, function, framed)?;
                        self.result_of(&own, function)?
                    }
                });
            }
        }
        Ok(values)
    }
}
