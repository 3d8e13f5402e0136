//! MySQL's `UPDATE` of a join, where it sets columns of tables other than the first.

use super::{
    change::FOR_WRITING,
    definition::node_count,
    errors::{self, Attempt, unsupported},
    names::Scope,
    query::{ROW_WORK, values_of},
    reply::{Done, Reply},
    run::{Opened, Run},
};
use txlab_store::relational::Row;
use txlab_syntax::sql::ast::{Expr, Update};

struct Assignment<'a> {
    table: usize,
    column: usize,
    value: &'a Expr,
}

impl Run<'_> {
    pub fn update(&mut self, update: &Update) -> Attempt<Reply> {
        self.forgives |= update.ignores;
        if self.is_innodb() && update.rows.from.len() > 1 {
            let tables = self.open_all(&update.rows.from)?;
            let assignments = self.joined_assignments(update, &tables)?;
            if assignments.iter().any(|each| each.table > 0) {
                return self.update_joined(update, &tables, &assignments);
            }
        }
        self.modify(&update.rows, &update.assignments, &update.returning, update.ignores)
    }

    fn joined_assignments<'a>(
        &mut self,
        update: &'a Update,
        tables: &[Opened],
    ) -> Attempt<Vec<Assignment<'a>>> {
        let (scope, mut assignments) = (Scope { tables, clause: "SET", ..Scope::default() }, Vec::new());
        for ((name, value), table) in update.assignments.iter().zip(&update.qualifiers) {
            let target = Expr::Column { table: table.clone(), name: name.clone() };
            self.visit(&target, &scope, 0, &mut |_| {})?;
            let found = self.plain_column(&target, &scope);
            let (table, column) = found.ok_or_else(|| self.error(&errors::NO_COLUMN, &[name, "SET"]))?;
            if tables[table].derived.is_some() {
                return Err(unsupported("UPDATE (SELECT …)"));
            }
            assignments.push(Assignment { table, column, value });
        }
        // Whether one table's assignment sees another's result depends on the server's plan.
        for &Assignment { table: own, value, .. } in &assignments {
            self.spend_each(node_count(value), assignments.len())?;
            let mut depends = false;
            self.visit(value, &scope, 0, &mut |read| {
                depends |= assignments
                    .iter()
                    .any(|each| each.table != own && read == Some((each.table, each.column)));
            })?;
            if depends {
                return Err(unsupported("UPDATE a JOIN b SET a.x = …, b.y = a.x"));
            }
        }
        Ok(assignments)
    }

    fn update_joined(
        &mut self,
        update: &Update,
        tables: &[Opened],
        assignments: &[Assignment<'_>],
    ) -> Attempt<Reply> {
        self.start_change("UPDATE", false)?;
        self.visit_query(&update.rows, None, 0, &mut |_| {})?;
        if update.rows.limit.is_some() || !update.rows.order.is_empty() {
            return Err(unsupported("UPDATE … JOIN … ORDER BY/LIMIT"));
        }
        assignments.iter().try_for_each(|each| self.announce_write(&update.rows.from[each.table]))?;
        let mut search = self.search(&update.rows, tables, None)?;
        search.lock = Some(FOR_WRITING);
        search.written = assignments.iter().map(|each| each.table).collect();
        let mut found: Vec<Vec<Option<Row>>> = Vec::new();
        self.join(&search, &mut Vec::new(), &mut |run, rows| {
            run.spend_each(rows.len() + 2, ROW_WORK)?;
            found.push(rows.to_vec());
            Ok(true)
        })?;

        let (mut reply, mut changed) = (Reply::new(Done::Changed), Vec::<(usize, &Row)>::new());
        for at in (0..tables.len()).filter(|at| search.written.contains(at)) {
            let own: Vec<_> = assignments
                .iter()
                .filter(|each| each.table == at)
                .map(|each| (each.column, each.value))
                .collect();
            let mut change = self.change(&tables[at..=at], &[])?;
            change.ignores = update.ignores;
            // An assignment takes its own table first.
            let mut reordered = tables.to_vec();
            reordered.swap(0, at);
            for rows in &found {
                let Some(row) = &rows[at] else { continue };
                self.spend_each(changed.len(), 2)?;
                match changed
                    .iter()
                    .find(|(table, other)| tables[*table].id == tables[at].id && other.is_same_version(row))
                {
                    Some((table, _)) if *table == at => continue,
                    Some(_) => {
                        return Err(unsupported("UPDATE t a JOIN t b ON a.id = b.id SET a.x = …, b.y = …"));
                    }
                    None => changed.push((at, row)),
                }
                let mut values = values_of(rows);
                values.swap(0, at);
                let new = self.assign(&change, &own, &reordered, row, &values[1..])?;
                self.replace(&mut change, row, new)?;
            }
            reply.matched += change.reply.matched;
            reply.affected += change.reply.affected;
        }
        Ok(reply)
    }
}
