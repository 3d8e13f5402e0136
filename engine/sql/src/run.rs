//! One attempt at a statement.
//!
//! A statement that meets a lock is abandoned, and run again from its start when the lock is granted.
//! Its journal answers the store operations that were already done, so it goes on from the same row.

use super::{
    definition::{Definition, Object},
    errors::{self, Attempt, Interrupt, listed, stop, unsupported},
    journal::{Entry, Variables},
    session::{Locals, LockedTable},
    settings::Settings,
};
use std::{
    collections::{BTreeMap, VecDeque},
    rc::Rc,
};
use txlab_base::Message;
use txlab_explore::world::HaltKind;
use txlab_store::relational::{
    Engine, Row, RowMode, Schema, SessionId, Shared, Stop, Store, TableId, TableMode, Value, Values,
};
use txlab_syntax::sql::ast::{Expr, ForeignKey, Select, Source};

pub type Rows = Vec<Vec<Value>>;

type Scanned = Result<Vec<Row>, Stop>;
type Fetched = Result<Option<Row>, Stop>;

/// The work of one operation of the store, apart from what the store itself counts.
const OPERATION_WORK: usize = 16;

/// A table as one statement names it.
#[derive(Clone)]
pub struct Opened {
    pub id: TableId,
    pub alias: String,
    /// Columns that only a qualified name reaches.
    pub merged: Vec<String>,
    pub schema: Shared<Schema>,
    pub definition: Rc<Definition>,
    /// The queries whose rows it has, if it is a subquery or a view.
    pub derived: Option<Rc<[Select]>>,
    /// What its `NATURAL JOIN` comes to.
    pub natural: Option<Rc<Expr>>,
}

/// A foreign key with both its tables, and their columns by number.
pub struct Link {
    pub key: ForeignKey,
    pub child: Opened,
    pub columns: Vec<usize>,
    /// It can be missing only where `foreign_key_checks` was off.
    pub parent: Option<Opened>,
    pub referenced: Vec<usize>,
}

/// What PostgreSQL does about a foreign key once the statement has changed all its rows.
pub enum Trigger {
    NeedsParent {
        link: Rc<Link>,
        key: Values,
    },
    /// A parent has lost this key, and has the `new` one unless it was deleted.
    LeftChildren {
        link: Rc<Link>,
        key: Values,
        new: Option<Values>,
    },
}

/// A call of `set_config`.
pub struct Configured {
    pub name: String,
    pub value: String,
    pub local: bool,
}

impl Opened {
    pub fn join_condition<'a>(&'a self, source: &'a Source) -> Option<&'a Expr> {
        self.natural.as_deref().or(source.on.as_ref())
    }

    /// The columns that `*` stands for.
    pub fn shown(&self) -> &[String] {
        &self.schema.columns[..self.schema.columns.len() - self.definition.hidden]
    }

    /// The columns that a foreign key could refer to.
    pub fn key_columns(&self) -> impl Iterator<Item = usize> {
        let keys = self.schema.indexes.iter().filter(|index| index.unique);
        keys.flat_map(|index| index.columns.iter().copied()).filter(|&column| column < self.shown().len())
    }

    /// The lock that PostgreSQL takes on a row to delete it, or to give it these values.
    pub fn mode_for_change(&self, old: &Values, new: Option<&Values>) -> RowMode {
        let keeps_key = new.is_some_and(|new| self.key_columns().all(|column| old[column] == new[column]));
        if keeps_key { RowMode::NoKeyUpdate } else { RowMode::Update }
    }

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
    pub locked_tables: &'a [LockedTable],
    pub clock: u32,
    pub variables: &'a Variables,
    pub journal: Vec<Entry>,
    pub replayed: usize,
    /// The reading of the store's meter at which it gives up.
    pub work_limit: u64,
    /// A copy of the session's, which takes its place unless the statement has to wait.
    pub locals: Shared<Locals>,
    pub in_block: bool,
    /// MariaDB makes a value fit its column, instead of refusing it.
    pub forgives: bool,
    /// The statement changes data.
    pub writes: bool,
    /// InnoDB takes shared locks even where the statement asks for none.
    pub reads_lock: bool,
    /// The results of subqueries that do not depend on the outer row, by the address of each.
    pub subqueries: BTreeMap<usize, Option<Rc<Rows>>>,
    /// The seconds after which the `GET_LOCK` that it is waiting in gives up.
    pub patience: Option<u32>,
    /// Its own lock timeout, in seconds.
    pub wait_limit: Option<u32>,
    /// The rows that a recursive query made last.
    pub working: Option<Rc<Rows>>,
    /// What `ROW_COUNT()` gives.
    pub row_count: i64,
    pub triggers: VecDeque<Trigger>,
    /// How many of InnoDB's cascades it is inside.
    pub cascades: usize,
    pub configured: Vec<Configured>,
    /// Milliseconds of `SLEEP`.
    pub slept: u64,
}

impl Run<'_> {
    /// Charges for work before it is done.
    pub fn spend(&self, work: usize) -> Attempt<()> {
        self.spend_each(1, work)
    }

    pub fn spend_each(&self, count: usize, work: usize) -> Attempt<()> {
        self.store.charge(count as u64 * work as u64);
        self.afford(0)
    }

    /// Refuses work that the store would charge for only after doing it.
    pub fn afford(&self, work: u64) -> Attempt<()> {
        if self.store.work().saturating_add(work) > self.work_limit {
            return Err(stop(HaltKind::Budget, Message::new("sql-too-much-work")));
        }
        Ok(())
    }

    pub fn is_innodb(&self) -> bool {
        self.engine == Engine::InnoDb
    }

    pub fn error(&self, template: &errors::Template, arguments: &[&str]) -> Interrupt {
        template.with(self.engine, arguments).into()
    }

    /// Performs a store operation, unless an earlier attempt did.
    pub fn once(
        &mut self,
        operation: &mut dyn FnMut(&mut Store, SessionId) -> Result<Entry, Stop>,
    ) -> Attempt<Entry> {
        self.spend(OPERATION_WORK)?;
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

    pub fn rows_once(&mut self, operation: &dyn Fn(&mut Store, SessionId) -> Scanned) -> Attempt<Rc<[Row]>> {
        let read = self.once(&mut |store, session| Ok(Entry::Rows(operation(store, session)?.into())))?;
        let Entry::Rows(rows) = read else { return Ok(Rc::default()) };
        self.spend_each(rows.len(), 10).map(|()| rows)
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

    pub fn find(&self, name: &str) -> Attempt<TableId> {
        self.spend(8)?;
        self.store.find_table(self.session, name).ok_or_else(|| {
            let is_catalogue = !self.is_innodb() && name.starts_with("pg_");
            if is_catalogue { unsupported(name) } else { self.error(&errors::NO_TABLE, &[name]) }
        })
    }

    /// A table as it is now, without a lock. There is none if an open transaction has dropped it.
    pub fn peek(&self, id: TableId) -> Option<Opened> {
        let schema = self.store.schema_if_present(id)?.clone();
        let definition = self.definitions[schema.definition].clone();
        Some(Opened {
            id,
            alias: schema.name.clone(),
            merged: Vec::new(),
            schema,
            definition,
            derived: None,
            natural: None,
        })
    }

    /// Every table, view and sequence that the session can see, without locks.
    pub fn all_tables(&self) -> Attempt<Vec<Opened>> {
        self.spend_each(self.store.tables().count(), 24)?;
        let tables = self.store.tables().filter_map(|id| self.peek(id));
        Ok(tables.filter(|table| table.schema.owner.is_none_or(|owner| owner == self.session)).collect())
    }

    /// Finds a table and locks its definition until the transaction ends.
    pub fn open(&mut self, name: &str, exclusive: bool) -> Attempt<Opened> {
        let id = self.find(name)?;
        self.store.open_table(self.session, id, exclusive).map_err(|stop| self.explain(stop))?;
        self.peek(id).ok_or_else(|| self.error(&errors::NO_TABLE, &[name]))
    }

    /// The same, for what only a real table can do.
    pub fn open_table(&mut self, name: &str, exclusive: bool) -> Attempt<Opened> {
        let table = self.open(name, exclusive)?;
        match table.definition.object {
            Object::Table => Ok(table),
            Object::View { .. } => Err(unsupported(&format!("UPDATE/ALTER/LOCK … VIEW {name}"))),
            Object::Sequence { .. } | Object::Enumeration(_) => {
                Err(unsupported(&format!("SELECT/ALTER … SEQUENCE/TYPE {name}")))
            }
        }
    }

    pub fn lock_table(&mut self, name: &str, mode: TableMode, nowait: bool) -> Attempt<()> {
        let table = self.find(name)?;
        self.store.lock_table(self.session, table, mode, nowait).map_err(|stop| match stop {
            Stop::Busy(_) => self.error(&errors::TABLE_BUSY, &[name]),
            other => self.explain(other),
        })?;
        match self.store.schema_if_present(table).map(|schema| &self.definitions[schema.definition].object) {
            Some(Object::View { .. }) => Err(unsupported(&format!("UPDATE/ALTER/LOCK … VIEW {name}"))),
            _ => Ok(()),
        }
    }

    pub fn open_all(&mut self, sources: &[Source]) -> Attempt<Vec<Opened>> {
        let mut opened: Vec<Opened> = Vec::new();
        for source in sources {
            self.spend(24 + 8 * source.merged.len())?;
            if opened.iter().any(|earlier| earlier.alias.eq_ignore_ascii_case(&source.alias)) {
                return Err(self.error(&errors::SAME_ALIAS, &[&source.alias]));
            }
            let table = match &source.derived {
                Some(parts) => self.open_derived(parts, &source.columns)?,
                None => self.open_source(source)?,
            };
            let mut table = Opened { alias: source.alias.clone(), merged: source.merged.clone(), ..table };
            if source.natural {
                self.spend_each(
                    table.shown().len(),
                    opened.iter().map(|earlier| 32 + earlier.shown().len()).sum(),
                )?;
                let is_common = |name: &&String| opened.iter().any(|earlier| earlier.column(name).is_some());
                table.merged = table.shown().iter().filter(is_common).cloned().collect();
                table.natural = Some(Rc::new(source.merging(&table.merged, None)));
            }
            opened.push(table);
        }
        Ok(opened)
    }

    fn open_source(&mut self, source: &Source) -> Attempt<Opened> {
        self.must_have_locked(source, false)?;
        let table = self.open(&source.table, false)?;
        match &table.definition.object {
            Object::Table => Ok(table),
            Object::View { query, .. } => self.open_derived(query, &[]),
            Object::Sequence { .. } | Object::Enumeration(_) => self.open_table(&source.table, false),
        }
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
