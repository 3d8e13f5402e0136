//! One connection's state.

use super::{
    journal::{Entry, Variables, variables_weight},
    settings::{Settings, Timeouts},
};
use std::{
    hash::{Hash, Hasher},
    rc::Rc,
};
use txlab_explore::world::Facts;
use txlab_store::relational::{Mark, Shared, TableId, Values, weight};
use txlab_syntax::sql::ast::Statement;

#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub enum Block {
    Autocommit,
    Open,
    /// PostgreSQL after an error.
    Aborted,
}

/// What a session's statements leave for its later ones.
#[derive(Debug, Clone, Default, Hash)]
pub struct Locals {
    pub last_insert_id: i64,
    /// MySQL's `@name`.
    pub user_variables: Variables,
    /// The value that it last took from each sequence.
    pub current_values: Vec<(TableId, i64)>,
    /// Whether `SET CONSTRAINTS` has deferred each name, the latest last. An empty name is `ALL`.
    pub constraint_modes: Vec<(Rc<str>, bool)>,
    pub deferred: Vec<DeferredCheck>,
    /// Those made `ON COMMIT DROP`.
    pub passing_tables: Vec<TableId>,
    /// How many random values it has drawn.
    pub draws: u64,
    /// What `SQL_CALC_FOUND_ROWS` has counted, until `FOUND_ROWS()` takes it.
    pub found_rows: Option<i64>,
}

/// A key that is to be checked at the commit.
#[derive(Debug, Clone, Hash)]
pub struct DeferredCheck {
    pub child: TableId,
    pub constraint: Rc<str>,
    pub key: Values,
    /// A parent has lost the key. Otherwise a child has gained it.
    pub of_parent: bool,
}

/// A table of MySQL's `LOCK TABLES`.
#[derive(Debug, Clone, Hash)]
pub struct LockedTable {
    pub alias: Rc<str>,
    pub writes: bool,
}

#[derive(Debug, Clone, Hash)]
pub struct Savepoint {
    pub name: Rc<str>,
    pub mark: Mark,
}

#[derive(Debug, Clone, Hash)]
pub struct Session {
    pub settings: Settings,
    /// PostgreSQL's `SET` is part of the transaction: these hold again after a rollback, and after a commit.
    pub after_rollback: Option<Settings>,
    pub timeouts_after_commit: Option<Timeouts>,
    pub block: Block,
    /// Its `COMMIT` is checking deferred constraints, so an error ends the transaction.
    pub is_committing: bool,
    pub savepoints: Vec<Savepoint>,
    pub locked_tables: Vec<LockedTable>,
    /// The rows that its last statement changed, on MariaDB.
    pub row_count: i64,
    pub prepared: Vec<(Rc<str>, Parsed)>,
    pub locals: Shared<Locals>,
    pub pending: Option<Shared<Pending>>,
    pub tally: Tally,
}

/// A statement that has started and not finished.
#[derive(Debug, Clone, Hash)]
pub struct Pending {
    pub statement: Parsed,
    pub variables: Shared<Variables>,
    pub journal: Vec<Entry>,
    /// The length of its current wait, in seconds.
    pub waited: u32,
    /// The length of all its waits, if the session has a `statement_timeout`.
    pub elapsed: u32,
    /// The statement's own lock timeout, in seconds.
    pub wait_limit: Option<u32>,
    /// It waits in `GET_LOCK`, which returns 0 after this many seconds.
    pub patience: Option<u32>,
    pub implicit_commit: bool,
    /// With autocommit off, it opens a transaction if it touches a table.
    pub opens_block: bool,
}

#[derive(Debug, Clone)]
pub struct Parsed {
    pub tree: Rc<Statement>,
    /// The fingerprint of its text.
    pub identity: u64,
}

impl Hash for Parsed {
    fn hash<H: Hasher>(&self, state: &mut H) {
        state.write_u64(self.identity);
    }
}

/// What has happened in a session since the tally was last taken. The fields are those of [`Facts`].
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Hash)]
pub struct Tally {
    pub commits: u32,
    pub begins: u32,
    pub largest_transaction: u32,
    pub waited: bool,
    pub deadlocks: u32,
    pub timed_out: bool,
    pub used_failed_transaction: bool,
}

impl Tally {
    pub fn add_to(self, facts: &mut Facts) {
        facts.commits += self.commits;
        facts.begins += self.begins;
        facts.largest_transaction = facts.largest_transaction.max(self.largest_transaction);
        facts.waited |= self.waited;
        facts.deadlocked |= self.deadlocks > 0;
        facts.deadlocks += self.deadlocks;
        facts.timed_out |= self.timed_out;
        facts.used_failed_transaction |= self.used_failed_transaction;
    }
}

impl Session {
    pub fn new(settings: Settings) -> Self {
        Self {
            settings,
            after_rollback: None,
            timeouts_after_commit: None,
            is_committing: false,
            row_count: 0,
            prepared: Vec::new(),
            locals: Shared::default(),
            block: Block::Autocommit,
            savepoints: Vec::new(),
            locked_tables: Vec::new(),
            pending: None,
            tally: Tally::default(),
        }
    }

    /// The nominal bytes that a copy of it takes.
    pub fn weight(&self) -> u64 {
        let Locals { user_variables, current_values, constraint_modes, deferred, .. } = &*self.locals;
        let named =
            self.savepoints.len() + self.locked_tables.len() + self.prepared.len() + constraint_modes.len();
        let keys: u64 = deferred.iter().map(|check| 64 + weight(&check.key)).sum();
        64 * (named + current_values.len()) as u64 + variables_weight(user_variables) + keys
    }
}

impl Pending {
    pub fn new(statement: Parsed, variables: Shared<Variables>) -> Self {
        Self {
            statement,
            variables,
            journal: Vec::new(),
            waited: 0,
            elapsed: 0,
            wait_limit: None,
            patience: None,
            implicit_commit: false,
            opens_block: false,
        }
    }
}
