//! What a `FULL JOIN` adds to a left one.

use super::{
    errors::Attempt,
    names::Scope,
    plan::plain_scan,
    query::{ROW_WORK, Search, Sink, Visited, values_of},
    run::Run,
};
use txlab_store::relational::{KeyRange, Row};

impl Run<'_> {
    /// Goes on with each row of the second table that joins no row of the first.
    pub fn join_unmatched(&mut self, search: &Search<'_>, sink: &mut Sink<'_>) -> Attempt<bool> {
        let (firsts, on) = (self.all_rows(search, 0)?, search.query.from[1].on.as_ref());
        'rows: for row in self.all_rows(search, 1)? {
            for first in &firsts {
                self.spend_each(2, ROW_WORK)?;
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
        if let Some(parts) = &search.scope.tables[at].derived {
            let rows = self.derived_rows(parts)?;
            self.spend_each(rows.len(), ROW_WORK * search.scope.tables[at].shown().len())?;
            return Ok(rows.iter().map(|values| Row::computed(values.as_slice().into())).collect());
        }
        let scan = plain_scan(search.scope.tables[at].id, 0, KeyRange::default());
        let mut rows = Vec::new();
        self.scan(&scan, None, &mut |_, row, _| {
            rows.push(row.clone());
            Ok(Visited { is_kept: true, wants_more: true })
        })?;
        Ok(rows)
    }
}
