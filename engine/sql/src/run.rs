//! One attempt at a statement.
//!
//! A statement that meets a lock is abandoned, and run again from its start when the lock is granted.
//! Its journal answers the store operations that were already done, so it goes on from the same row.

use super::{
    database::Reply,
    define::Definition,
    errors::{self, Attempt, Interrupt, listed, stop},
    session::Settings,
    views::Done,
};
use std::rc::Rc;
use txlab_base::Message;
use txlab_explore::world::HaltKind;
use txlab_store::relational::{
    Cursor, Engine, Found, Row, Schema, SessionId, Shared, Stop, Store, TableId, Value,
};
use txlab_syntax::sql::ast::{Select, Source, Statement};

/// The most rows and operators that one statement may work through.
const MAX_WORK: u64 = 1_000_000;

/// A script's variables, sorted by name.
pub type Variables = Vec<(Rc<str>, Value)>;

pub type Rows = Vec<Vec<Value>>;

type Fetched = Result<Option<Row>, Stop>;

#[derive(Debug, Clone, Hash)]
pub enum Entry {
    Done,
    Number(i64),
    Rows(Rc<[Row]>),
    Row(Option<Row>),
    Keys(Rc<[Value]>),
    Found(Box<(Option<Found>, Cursor)>),
}

/// A table as one statement names it.
#[derive(Clone)]
pub struct Opened {
    pub id: TableId,
    pub alias: String,
    /// Columns that only a qualified name reaches.
    pub merged: Vec<String>,
    pub schema: Shared<Schema>,
    pub definition: Rc<Definition>,
}

impl Opened {
    pub fn column(&self, name: &str) -> Option<usize> {
        self.schema.columns.iter().position(|column| column.eq_ignore_ascii_case(name))
    }
}

pub struct Run<'a> {
    pub engine: Engine,
    pub store: &'a mut Store,
    pub definitions: &'a mut Rc<Vec<Rc<Definition>>>,
    pub session: SessionId,
    pub settings: &'a Settings,
    pub locked_tables: &'a [(Rc<str>, bool)],
    pub clock: u32,
    pub variables: &'a Variables,
    pub journal: Vec<Entry>,
    pub replayed: usize,
    pub work: u64,
    /// The statement changes data.
    pub writes: bool,
    /// InnoDB takes shared locks even where the statement asks for none.
    pub reads_lock: bool,
    /// The results of subqueries that do not depend on the outer row, by the address of each.
    pub subqueries: Vec<(usize, Option<Rc<Rows>>)>,
    /// The seconds after which the `GET_LOCK` that it is waiting in gives up.
    pub patience: Option<u32>,
}

impl Run<'_> {
    /// Any statement but those of transaction control and settings.
    pub fn statement(&mut self, statement: &Statement) -> Attempt<Reply> {
        match statement {
            Statement::Select(query) => self.select(query),
            Statement::Insert(insert) => self.insert(insert),
            Statement::Update(update) => self.update(update),
            Statement::Delete(delete) => self.modify(&delete.rows, &[], &delete.returning),
            Statement::WithChanges(changes, main) => {
                let reply = self.statement(main)?;
                // A change runs when its rows are first read. Those that nobody read run now, the last first.
                changes.iter().rev().try_for_each(|change| self.derived_rows(change).map(drop))?;
                Ok(reply)
            }
            Statement::Lock { tables, mode, nowait } => self.lock_tables(tables, mode, *nowait),
            Statement::LockTables(tables) => self.lock_for_session(tables),
            Statement::Do(query) => self.query(query, None, false).map(|_| Reply::new(Done::Other)),
            Statement::Define(definition) => self.define(definition).map(|()| Reply::new(Done::Defined)),
            _ => Ok(Reply::new(Done::Other)),
        }
    }

    fn select(&mut self, query: &Select) -> Attempt<Reply> {
        if let Some(lock) = query.lock.filter(|lock| lock.exclusive || self.engine == Engine::Postgres) {
            self.must_write(if lock.exclusive { "SELECT FOR UPDATE" } else { "SELECT FOR SHARE" })?;
        }
        let (columns, rows) = self.query(query, None, false)?;
        let done = if query.lock.is_some() { Done::Locked } else { Done::Read };
        Ok(Reply { columns, matched: rows.len() as u32, rows, ..Reply::new(done) })
    }

    pub fn spend(&mut self, work: usize) -> Attempt<()> {
        self.work += work as u64;
        if self.work > MAX_WORK {
            Err(stop(HaltKind::Budget, Message::new("sql-too-much-work")))
        } else {
            Ok(())
        }
    }

    pub fn error(&self, template: &errors::Template, arguments: &[&str]) -> Interrupt {
        template.with(self.engine, arguments).into()
    }

    /// Performs a store operation, unless an earlier attempt did.
    pub fn once(
        &mut self,
        operation: &mut dyn FnMut(&mut Store, SessionId) -> Result<Entry, Stop>,
    ) -> Attempt<Entry> {
        self.spend(8)?;
        if self.replayed == self.journal.len() {
            let entry = operation(self.store, self.session).map_err(|stop| self.explain(stop))?;
            self.journal.push(entry);
        }
        self.replayed += 1;
        Ok(self.journal[self.replayed - 1].clone())
    }

    pub fn number_once(&mut self, operation: &dyn Fn(&mut Store) -> i64) -> Attempt<i64> {
        match self.once(&mut |store, _| Ok(Entry::Number(operation(store))))? {
            Entry::Number(number) => Ok(number),
            _ => Ok(0),
        }
    }

    pub fn row_once(&mut self, operation: &dyn Fn(&mut Store, SessionId) -> Fetched) -> Attempt<Option<Row>> {
        match self.once(&mut |store, session| operation(store, session).map(Entry::Row))? {
            Entry::Row(row) => Ok(row),
            _ => Ok(None),
        }
    }

    pub fn explain(&self, stop: Stop) -> Interrupt {
        match stop {
            Stop::Wait => Interrupt::Wait,
            Stop::Deadlock => self.error(&errors::DEADLOCK, &[]),
            Stop::Busy(table) => self.error(&errors::NOWAIT, &[&self.store.schema(table).name]),
            Stop::Duplicate { table, index, values } => {
                let index = &self.store.schema(table).indexes[index];
                self.error(&errors::DUPLICATE, &[&index.name, &listed(&index.pick(&values), "-")])
            }
            Stop::Changed { deleted } => {
                self.error(&errors::CONCURRENT_CHANGE, &[if deleted { "delete" } else { "update" }])
            }
            Stop::Unserializable => self.error(&errors::UNSERIALIZABLE, &[]),
            Stop::Redefined => self.error(&errors::REDEFINED, &[]),
        }
    }

    /// Finds a table and locks its definition until the transaction ends.
    pub fn open(&mut self, name: &str, exclusive: bool) -> Attempt<Opened> {
        let id = self
            .store
            .find_table(self.session, name)
            .ok_or_else(|| self.error(&errors::NO_TABLE, &[name]))?;
        self.store.open_table(self.session, id, exclusive).map_err(|stop| self.explain(stop))?;
        let schema = self.store.schema(id).clone();
        Ok(Opened {
            id,
            alias: name.to_owned(),
            merged: Vec::new(),
            definition: self.definitions[schema.definition].clone(),
            schema,
        })
    }

    pub fn open_all(&mut self, sources: &[Source]) -> Attempt<Vec<Opened>> {
        let mut opened: Vec<Opened> = Vec::new();
        for source in sources {
            if opened.iter().any(|earlier| earlier.alias.eq_ignore_ascii_case(&source.alias)) {
                return Err(self.error(&errors::SAME_ALIAS, &[&source.alias]));
            }
            let table = match &source.derived {
                Some(parts) => self.open_derived(parts)?,
                None => {
                    self.must_have_locked(source, false).and_then(|()| self.open(&source.table, false))?
                }
            };
            opened.push(Opened { alias: source.alias.clone(), merged: source.merged.clone(), ..table });
        }
        Ok(opened)
    }

    /// PostgreSQL takes a statement's snapshot once it has locked the tables.
    pub fn start_reading(&mut self) {
        if self.engine == Engine::Postgres {
            self.store.take_snapshot(self.session, self.settings.read_only);
        }
    }

    pub fn must_write(&self, command: &str) -> Attempt<()> {
        if self.settings.read_only { Err(self.error(&errors::READ_ONLY, &[command])) } else { Ok(()) }
    }
}
