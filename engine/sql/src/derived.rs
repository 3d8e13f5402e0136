//! Queries that stand where a table would.

use super::{
    errors::{self, Attempt},
    run::{Opened, Rows, Run},
};
use std::rc::Rc;
use txlab_store::relational::{Schema, Shared};
use txlab_syntax::sql::ast::Select;

impl Run<'_> {
    /// Describes the result as a table that the store does not have.
    pub fn open_derived(&mut self, parts: &[Select]) -> Attempt<Opened> {
        let mut columns: Option<Vec<String>> = None;
        for part in parts {
            self.spend(8)?;
            if part.change.is_some() {
                self.announce_write(&part.from[0])?;
            }
            let tables = self.open_all(&part.from)?;
            let names = self.output_names(&part.items, &tables)?;
            self.spend(names.len())?;
            let width = names.len();
            if columns.get_or_insert(names).len() != width {
                return Err(self.error(&errors::UNION_WIDTH, &[]));
            }
        }
        let columns = columns.unwrap_or_default();
        let schema = Schema { name: String::new(), columns, indexes: Vec::new(), owner: None, definition: 0 };
        Ok(Opened {
            id: usize::MAX,
            alias: String::new(),
            merged: Vec::new(),
            schema: Shared::new(schema),
            definition: Rc::default(),
        })
    }

    /// The result is computed once for the statement.
    pub fn derived_rows(&mut self, parts: &[Select]) -> Attempt<Rc<Rows>> {
        let address = parts.as_ptr().addr();
        if let Some((_, Some(rows))) = self.subqueries.iter().find(|(known, _)| *known == address) {
            return Ok(rows.clone());
        }
        let mut rows = Rows::new();
        for part in parts {
            rows.extend(match &part.change {
                Some(change) => self.statement(change)?.rows,
                None => self.query(part, None, false)?.1,
            });
        }
        let rows = Rc::new(rows);
        self.subqueries.push((address, Some(rows.clone())));
        Ok(rows)
    }
}
