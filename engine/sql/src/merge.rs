//! PostgreSQL's `MERGE`.

use super::{
    change::Change,
    errors::{self, Attempt, unsupported},
    names::Scope,
    query::{ROW_WORK, values_of},
    reply::Reply,
    run::{Opened, Run},
    write::OnRefusal,
};
use txlab_store::relational::{Row, Values, WhenBusy};
use txlab_syntax::sql::ast::{Expr, Merge, MergeAction};

impl Run<'_> {
    pub fn merge(&mut self, merge: &Merge) -> Attempt<Reply> {
        self.start_change("MERGE", true)?;
        self.announce_write(&merge.rows.from[1])?;
        let tables = self.open_all(&merge.rows.from)?;
        self.visit_query(&merge.rows, None, 0, &mut |_| {})?;
        let search = self.search(&merge.rows, &tables, None)?;
        self.start_reading();
        let mut pairs = Vec::new();
        self.join(&search, &mut Vec::new(), &mut |run, rows| {
            pairs.push(rows.to_vec());
            run.spend_each(4, ROW_WORK).map(|()| true)
        })?;
        // An assignment takes its own table first.
        let reordered = [tables[1].clone(), tables[0].clone()];
        let mut change = self.change(&reordered, &[])?;
        for pair in pairs {
            let (rows, target) = (values_of(&pair), pair[1].as_ref());
            let scope = Scope {
                tables: if target.is_some() { &tables } else { &tables[..1] },
                rows: &rows,
                ..Scope::default()
            };
            self.spend(merge.arms.len())?;
            for arm in merge.arms.iter().filter(|arm| arm.matched == target.is_some()) {
                if !arm.condition.as_ref().map_or(Ok(true), |condition| self.holds(condition, &scope))? {
                    continue;
                }
                match (&arm.action, target) {
                    (MergeAction::Change(assignments), Some(row)) => {
                        self.merge_row(&mut change, assignments, &reordered, row, &rows[..1])?
                    }
                    (MergeAction::Insert { columns, values }, _) => {
                        let targets = self.insert_targets(change.table(), columns.as_deref())?;
                        self.must_have_width(values.len(), targets.len(), columns.is_some(), 0)?;
                        let given = self.given_values(values, &scope)?;
                        let row = self.new_row(&mut change, &targets, given, 1)?;
                        self.write(change.table(), None, Some(&row.values), OnRefusal::Fail)?;
                        change.reply.affected += 1;
                        change.reply.matched += 1;
                    }
                    _ => {}
                }
                break;
            }
        }
        Ok(change.reply)
    }

    fn merge_row(
        &mut self,
        change: &mut Change<'_>,
        list: &[(String, Expr)],
        tables: &[Opened],
        row: &Row,
        source: &[Option<Values>],
    ) -> Attempt<()> {
        let (table, session) = (change.table(), self.session);
        if self.number_once(&|store| store.is_fresh(session, table.id, row).into())? == 1 {
            return Err(self.error(&errors::MERGED_TWICE, &[]));
        }
        let assignments = self.assignments(list, tables)?;
        let new = self.assign(change, &assignments, tables, row, source)?;
        let mode = table.mode_for_change(&row.values, new.as_ref());
        let locked = self.row_once(&|store, session| {
            store.lock_row_as(session, table.id, row, mode, WhenBusy::Wait, true)
        })?;
        if !locked.is_some_and(|latest| latest.is_same_version(row)) {
            return Err(unsupported("MERGE … WHEN MATCHED: concurrent UPDATE"));
        }
        self.replace(change, row, new)
    }
}
