//! What a `FULL JOIN` adds to a left one.

use super::{
    errors::Attempt,
    names::Scope,
    query::{Search, Sink, values_of},
    run::Run,
};
use txlab_store::relational::{KeyRange, Row, Scan};

impl Run<'_> {
    /// Goes on with each row of the second table that joins no row of the first.
    pub fn join_unmatched(&mut self, search: &Search<'_>, sink: &mut Sink<'_>) -> Attempt<bool> {
        let (firsts, on) = (self.all_rows(search, 0)?, search.query.from[1].on.as_ref());
        'rows: for row in self.all_rows(search, 1)? {
            for first in &firsts {
                let pair = values_of(&[Some(first.clone()), Some(row.clone())]);
                let scope = Scope { rows: &pair, tables: &search.scope.tables[..2], ..search.scope };
                if on.map_or(Ok(true), |on| self.holds(on, &scope))? {
                    continue 'rows;
                }
            }
            let mut rows = vec![None, Some(row)];
            let values = values_of(&rows);
            if self.passes(search, 0, &values)?
                && self.passes(search, 1, &values)?
                && !self.join(search, &mut rows, sink)?
            {
                return Ok(false);
            }
        }
        Ok(true)
    }

    fn all_rows(&mut self, search: &Search<'_>, at: usize) -> Attempt<Vec<Row>> {
        if let Some(parts) = &search.query.from[at].derived {
            return Ok(self
                .derived_rows(parts)?
                .iter()
                .map(|values| Row::computed(values.as_slice().into()))
                .collect());
        }
        let (table, ranges) = (search.scope.tables[at].id, vec![KeyRange::default()]);
        let scan = Scan { table, index: 0, ranges, descending: false, covering: false, pushed_down: false };
        let mut rows = Vec::new();
        self.scan(&scan, None, &mut |_, row, _| {
            rows.push(row.clone());
            Ok((true, true))
        })?;
        Ok(rows)
    }
}
