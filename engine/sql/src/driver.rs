//! What a client library asks of the server besides running a text.

use super::{database::Database, reply::Progress, session::Parsed};
use txlab_base::fingerprint;
use txlab_explore::world::Halt;
use txlab_store::relational::{SessionId, Shared, Value};
use txlab_syntax::sql::{self, ast::Column};

/// A statement that has been parsed and not yet sent.
#[derive(Debug, Clone)]
pub struct Request(Result<Parsed, sql::Error>);

impl Request {
    /// It reads no table and takes no lock.
    pub fn asks_only_the_session(&self) -> bool {
        self.0.as_ref().is_ok_and(|parsed| parsed.tree.asks_only_the_session())
    }
}

impl Database {
    pub fn request(&self, text: &str) -> Result<Request, Halt> {
        self.charge_parsing(text)?;
        let parsed = sql::parse_statement(text, self.dialect());
        Ok(Request(parsed.map(|tree| Parsed { tree: tree.into(), identity: fingerprint(text) })))
    }

    /// As [`execute`](Self::execute) does with the request's `text`.
    pub fn submit(&mut self, id: SessionId, text: &str, request: Request) -> Result<Progress, Halt> {
        match request.0 {
            Ok(parsed) => self.run(id, parsed, Shared::default()),
            Err(error) => self.reject(id, text, &error),
        }
    }

    /// `None` if the session sees no such table.
    pub fn columns(&self, id: SessionId, table: &str) -> Option<&[Column]> {
        let schema = self.store.schema_if_present(self.store.find_table(id, table)?)?;
        let definition = &self.definitions[schema.definition];
        Some(&definition.columns[..definition.columns.len() - definition.hidden])
    }

    /// Whether the catalogue lists the table. It does not list a temporary one.
    pub fn lists_table(&self, id: SessionId, table: &str) -> bool {
        let schema = self.store.find_table(id, table).and_then(|table| self.store.schema_if_present(table));
        schema.is_some_and(|schema| schema.owner.is_none())
    }

    /// PostgreSQL's `lastval()`, or 0 if no counter has given the session a value.
    pub fn last_value(&self, id: SessionId) -> i64 {
        self.sessions[id].locals.last_insert_id
    }

    /// The columns of all the tables that there are or have been.
    pub fn all_columns(&self) -> impl Iterator<Item = &Column> {
        self.definitions.iter().flat_map(|definition| &definition.columns)
    }

    /// The sessions that hold a named lock, each with the name.
    pub fn held_names(&self) -> impl Iterator<Item = (SessionId, &[Value])> {
        self.store.held_names()
    }
}
