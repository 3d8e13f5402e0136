//! `SET`, `SHOW` and PostgreSQL's prepared statements: what changes only the session.

use super::{
    database::Database,
    errors::{self, Attempt},
    journal::{Variables, set_variable},
    reply::{Done, Reply},
    session::{Block, Parsed, Pending},
    settings::{SqlMode, Timeouts, is_idle_setting, parse_duration, unknown_setting},
};
use txlab_store::relational::{Engine, Isolation, SessionId, Shared};
use txlab_syntax::sql::ast::{Assigned, Assignment, Expr, Statement, TransactionMode};

/// What `RESET ALL` resets, of the settings that the model has.
const RESETTABLE: [&str; 4] =
    ["lock_timeout", "statement_timeout", "default_transaction_isolation", "default_transaction_read_only"];

fn switch(value: &str) -> Option<bool> {
    match value {
        "1" | "on" | "true" => Some(true),
        "0" | "off" | "false" => Some(false),
        _ => None,
    }
}

fn needs_tables(assignment: &Assignment) -> bool {
    assignment.value.any(&mut |inner| inner.subquery().is_some() || matches!(inner, Expr::NamedLock(..)))
}

impl Database {
    /// Runs a statement of these kinds, and returns `None` for any other. `EXECUTE` becomes what it names.
    pub(super) fn configure(&mut self, id: SessionId, pending: &mut Pending) -> Attempt<Option<Reply>> {
        let Parsed { tree, identity } = pending.statement.clone();
        let innodb = self.engine() == Engine::InnoDb;
        let prepared = &mut self.sessions[id].prepared;
        let find = |name: &str| prepared.iter().position(|(known, _)| **known == *name);
        match &*tree {
            Statement::Set { name, value, local } => return self.set(id, name, value, *local).map(Some),
            Statement::Assign(assignments) if !assignments.iter().any(needs_tables) => {
                return self.assign(id, assignments, &pending.variables).map(Some);
            }
            Statement::Show(name) => return self.show(id, name).map(Some),
            Statement::Prepare { name, statement } if innodb && let Some(at) = find(name) => {
                prepared[at].1 = Parsed { tree: statement.clone(), identity };
            }
            Statement::Prepare { name, .. } if find(name).is_some() => {
                return Err(self.refuse(&errors::PREPARED_TWICE, &[name]));
            }
            Statement::Prepare { name, statement } => {
                prepared.push((name.as_str().into(), Parsed { tree: statement.clone(), identity }))
            }
            Statement::Deallocate(None) => prepared.clear(),
            Statement::Deallocate(Some(name)) if let Some(at) = find(name) => drop(prepared.remove(at)),
            Statement::Execute { name, arguments } if let Some(at) = find(name) => {
                let (statement, mut variables) = (prepared[at].1.clone(), (*pending.variables).clone());
                for (number, argument) in (1..).zip(arguments) {
                    let value = self.compute(Some(id), argument, &pending.variables)?;
                    self.store.charge(variables.len() as u64 / 4);
                    set_variable(&mut variables, &u32::to_string(&number), value);
                }
                (pending.statement, pending.variables) = (statement, Shared::new(variables));
                return Ok(None);
            }
            Statement::Deallocate(Some(name)) | Statement::Execute { name, .. } => {
                return Err(self.refuse(&errors::NOT_PREPARED, &[name]));
            }
            _ => return Ok(None),
        }
        Ok(Some(Reply::new(Done::Other)))
    }

    /// PostgreSQL's `SHOW`, and MariaDB's `SHOW VARIABLES LIKE` of one name.
    fn show(&self, id: SessionId, name: &str) -> Attempt<Reply> {
        let value = self.sessions[id].settings.get(self.engine(), name)?.to_string();
        let is_switch = matches!(name, "autocommit" | "foreign_key_checks" | "tx_read_only");
        let shown = if !is_switch {
            value.as_str()
        } else if value == "1" {
            "ON"
        } else {
            "OFF"
        };
        let (columns, row) = match self.engine() {
            Engine::InnoDb => (vec!["Variable_name".into(), "Value".into()], vec![name.into(), shown.into()]),
            Engine::Postgres => (vec![name.into()], vec![shown.into()]),
        };
        Ok(Reply { columns, rows: vec![row], matched: 1, ..Reply::new(Done::Read) })
    }

    /// Every value is computed before any is assigned.
    fn assign(&mut self, id: SessionId, assignments: &[Assignment], variables: &Variables) -> Attempt<Reply> {
        let mut values = Vec::new();
        for Assignment { value, .. } in assignments {
            values.push(
                (*value != Expr::Default).then(|| self.compute(Some(id), value, variables)).transpose()?,
            );
        }
        let mut reply = Reply::new(Done::Other);
        for (Assignment { target, .. }, value) in assignments.iter().zip(values) {
            let own = match (target, value) {
                (Assigned::User(name), value) => {
                    let locals = self.sessions[id].locals.edit();
                    self.store.charge(locals.user_variables.len() as u64 / 4);
                    set_variable(&mut locals.user_variables, name, value.unwrap_or_default());
                    continue;
                }
                (Assigned::Setting { name, local }, Some(value)) => {
                    self.set(id, name, &value.to_string().to_ascii_lowercase(), *local)?
                }
                (Assigned::Setting { name, .. }, None) if name == "all" => {
                    RESETTABLE.iter().try_for_each(|name| self.reset(id, name, false).map(drop))?;
                    continue;
                }
                (Assigned::Setting { name, local }, None) => self.reset(id, name, *local)?,
            };
            reply = Reply { implicit_commit: reply.implicit_commit || own.implicit_commit, ..own };
        }
        Ok(reply)
    }

    fn reset(&mut self, id: SessionId, name: &str, local: bool) -> Attempt<Reply> {
        let default = self.defaults.get(self.engine(), name)?;
        self.set(id, name, &default.to_string().to_ascii_lowercase(), local)
    }

    /// `value` is in lower case.
    pub(super) fn set(&mut self, id: SessionId, name: &str, value: &str, local: bool) -> Attempt<Reply> {
        self.store.charge(100);
        let invalid = self.refuse(&errors::BAD_SETTING, &[name, value]);
        let level = Isolation::from_name(value)
            .map(|level| TransactionMode { isolation: Some(level.name()), ..TransactionMode::default() });
        let access = switch(value)
            .map(|is_on| TransactionMode { read_only: Some(is_on), ..TransactionMode::default() });
        let seconds = value.parse::<u32>().ok().map(|seconds| u64::from(seconds) * 1_000);
        let mut reply = Reply::new(Done::Other);
        let (engine, in_block) = (self.engine(), self.sessions[id].block != Block::Autocommit);
        let settings = &mut self.sessions[id].settings;
        match (engine, name) {
            (Engine::InnoDb, "autocommit") => {
                let is_on = switch(value).ok_or(invalid)?;
                reply.implicit_commit = is_on && in_block && !settings.autocommit;
                settings.autocommit = is_on;
                if reply.implicit_commit {
                    self.commit(id)?;
                }
            }
            (Engine::InnoDb, "innodb_lock_wait_timeout") => {
                settings.timeouts.lock = Some(seconds.ok_or(invalid)?)
            }
            (Engine::InnoDb, "lock_wait_timeout") => settings.timeouts.metadata = seconds.ok_or(invalid)?,
            (Engine::InnoDb, "sql_mode") => settings.sql_mode = SqlMode::parse(value)?,
            (Engine::InnoDb, "foreign_key_checks") => {
                settings.checks_foreign_keys = switch(value).ok_or(invalid)?
            }
            _ if is_idle_setting(engine, name, value) => {}
            (Engine::Postgres, _) if !in_block && (local || name.starts_with("transaction_")) => {
                reply = Reply::new(Done::NoEffect)
            }
            (Engine::Postgres, "lock_timeout" | "statement_timeout") => {
                let limit = Some(parse_duration(value).ok_or(invalid)?).filter(|&limit| limit > 0);
                let with = |timeouts| {
                    if name == "lock_timeout" {
                        Timeouts { lock: limit, ..timeouts }
                    } else {
                        Timeouts { statement: limit, ..timeouts }
                    }
                };
                let (before, session) = (settings.timeouts, &mut self.sessions[id]);
                let lasting = session.timeouts_after_commit;
                session.timeouts_after_commit =
                    if local { lasting.or(Some(before)) } else { lasting.map(with) };
                session.settings.timeouts = with(before);
            }
            (Engine::Postgres, "transaction_isolation") => self.set_mode(id, level.ok_or(invalid)?)?,
            (Engine::Postgres, "transaction_read_only") => self.set_mode(id, access.ok_or(invalid)?)?,
            (Engine::InnoDb, "tx_isolation" | "transaction_isolation")
            | (Engine::Postgres, "default_transaction_isolation") => {
                self.set_defaults(id, level.ok_or(invalid)?);
            }
            (Engine::InnoDb, "tx_read_only") | (Engine::Postgres, "default_transaction_read_only") => {
                self.set_defaults(id, access.ok_or(invalid)?)
            }
            _ => return Err(unknown_setting(engine, name)),
        }
        Ok(reply)
    }
}
