//! Row versions and locks as a student is shown them.

use super::{
    Engine, Isolation, Reach, RowMode, SessionId, Store, TableId, TableMode, Value, Values,
    locks::{Lock, Space},
    serializable::Target,
    table::{Key, Record, Table},
    waits::Cause,
};

#[derive(Debug, Clone, PartialEq)]
pub struct VersionInfo {
    /// `None` for a deletion.
    pub values: Option<Values>,
    pub uncommitted_by: Option<SessionId>,
    pub seen_by: Vec<SessionId>,
}

#[derive(Debug, Clone, PartialEq)]
pub struct LockInfo {
    pub session: SessionId,
    pub table: String,
    pub target: LockTarget,
    pub exclusive: bool,
    pub granted: bool,
}

/// Keys are given as text, such as `10` or `ann, 10`, and `columns` names their parts.
#[derive(Debug, Clone, PartialEq)]
pub enum LockTarget {
    Table,
    /// The whole table, in a mode other than those that guard its definition.
    Mode(TableMode),
    /// It has no table.
    Name(String),
    Row {
        columns: String,
        key: String,
    },
    /// PostgreSQL's `FOR KEY SHARE`, which leaves the rest of the row free to change.
    Key {
        columns: String,
        key: String,
    },
    /// An interval of an InnoDB index; a missing end is infinite. `NextKey` includes the upper end.
    Range {
        reach: Reach,
        columns: String,
        low: Option<String>,
        high: Option<String>,
    },
    /// PostgreSQL's predicate locks, which block nobody. `None` is the whole table.
    Predicate {
        columns: Option<String>,
        key: Option<String>,
    },
}

fn joined(values: &[Value]) -> String {
    values.iter().map(Value::abridged).collect::<Vec<_>>().join(", ")
}

impl Table {
    fn column_names(&self, index: usize) -> String {
        let names: Vec<_> =
            self.schema.indexes[index].columns.iter().map(|&column| &*self.schema.columns[column]).collect();
        if names.is_empty() { "#".to_owned() } else { names.join(", ") }
    }

    /// The index by which people tell rows apart.
    fn identity(&self) -> usize {
        self.schema.indexes.iter().position(|index| index.unique).unwrap_or(0)
    }

    fn identify(&self, record: &Record) -> Vec<Value> {
        let index = &self.schema.indexes[self.identity()];
        let values = record.versions.iter().find_map(|version| version.values.as_ref());
        values.filter(|_| index.unique).map_or_else(|| record.key.to_vec(), |values| index.pick(values))
    }

    fn entry_text(&self, index: usize, key: &Key) -> Option<String> {
        let own = if index == 0 { key.len() } else { self.schema.indexes[index].columns.len() };
        (!key.is_empty()).then(|| joined(&key[..own]))
    }

    fn row_target(&self, key: &Key) -> LockTarget {
        let key = self.record(0, key).map_or_else(|| key.to_vec(), |record| self.identify(record));
        LockTarget::Row { columns: self.column_names(self.identity()), key: joined(&key) }
    }

    fn index_target(&self, index: usize, reach: Reach, key: &Key) -> LockTarget {
        let (columns, high) = (self.column_names(index), self.entry_text(index, key));
        match (reach, high) {
            (Reach::Record, Some(_)) if index == 0 => self.row_target(key),
            (Reach::Record, Some(key)) => LockTarget::Row { columns, key },
            (_, high) => {
                let at = self.indexes[index].partition_point(|record| key.is_empty() || record.key < *key);
                let low =
                    at.checked_sub(1).and_then(|before| self.entry_text(index, &self.key_at(index, before)));
                let reach = if high.is_none() && reach == Reach::NextKey { Reach::Gap } else { reach };
                LockTarget::Range { reach, columns, low, high }
            }
        }
    }
}

impl Store {
    /// Each row's versions that are uncommitted, the latest committed, or still seen by one of `readers`,
    /// which are given with the level that their next transaction would have.
    pub fn versions(&self, table: TableId, readers: &[(SessionId, Isolation)]) -> Vec<Vec<VersionInfo>> {
        self.first_versions(table, readers, usize::MAX)
    }

    /// The same, for no more than `limit` rows.
    pub fn first_versions(
        &self,
        table: TableId,
        readers: &[(SessionId, Isolation)],
        limit: usize,
    ) -> Vec<Vec<VersionInfo>> {
        let (table, now) = (self.table(table), self.fresh_snapshot());
        let mut rows: Vec<(Vec<Value>, Vec<VersionInfo>)> = Vec::new();
        for record in &table.indexes[0] {
            if rows.len() == limit {
                break;
            }
            let sees = |&(session, level): &(SessionId, Isolation)| {
                let level = if self.is_active(session) { self.isolation(session) } else { level };
                if self.engine == Engine::InnoDb && level == Isolation::ReadUncommitted {
                    return Some(record.versions.len() - 1);
                }
                let kept = self
                    .transaction(session)
                    .snapshot
                    .as_ref()
                    .filter(|_| level >= Isolation::RepeatableRead);
                self.visible(session, kept.unwrap_or(&now), usize::MAX, record)
            };
            let seen: Vec<_> = readers.iter().map(|reader| (reader.0, sees(reader))).collect();
            let committed = record.versions.iter().rposition(|version| now.includes(version.writer));
            let mut versions = Vec::new();
            for (at, version) in record.versions.iter().enumerate() {
                let seen_by: Vec<_> =
                    seen.iter().filter(|(_, seen)| *seen == Some(at)).map(|(reader, _)| *reader).collect();
                if !seen_by.is_empty() || Some(at) == committed || at + 1 == record.versions.len() {
                    versions.push(VersionInfo {
                        values: version.values.clone(),
                        uncommitted_by: self.uncommitted(version),
                        seen_by,
                    });
                }
            }
            if versions.iter().any(|version| version.values.is_some()) {
                let identity = table.identify(record);
                rows.insert(rows.partition_point(|row| row.0 <= identity), (identity, versions));
            }
        }
        rows.into_iter().map(|(_, versions)| versions).collect()
    }

    pub fn locks(&self) -> Vec<LockInfo> {
        self.first_locks(usize::MAX)
    }

    /// The same, with about `limit` of those that are granted.
    pub fn first_locks(&self, limit: usize) -> Vec<LockInfo> {
        let (names, on_tables): (Vec<_>, Vec<_>) =
            self.locks.iter().partition(|lock| lock.space == Space::Name);
        let name = |lock: &Lock| LockInfo {
            session: lock.session,
            table: String::new(),
            target: LockTarget::Name(joined(&lock.keys[0])),
            exclusive: lock.exclusive,
            granted: !lock.waiting,
        };
        let mut all: Vec<LockInfo> = names.into_iter().take(limit).map(name).collect();
        all.dedup();
        let mut add = |session,
                       table: TableId,
                       exclusive,
                       granted: bool,
                       target: &dyn Fn(&Table) -> Option<LockTarget>| {
            let Some(table) = self.tables[table].as_ref().filter(|_| !granted || all.len() < limit) else {
                return;
            };
            let info = target(table).map(|target| LockInfo {
                session,
                table: table.schema.name.clone(),
                target,
                exclusive,
                granted,
            });
            all.extend(info);
        };
        for lock in on_tables {
            // Every statement takes a weak lock on its table, which is noise until it meets a strong one.
            let contested = || {
                let mut modes =
                    self.locks.iter().filter(|other| other.table == lock.table).filter_map(Lock::mode);
                lock.mode().is_some_and(|own| {
                    own > TableMode::RowExclusive || modes.any(|mode| mode.conflicts_with(own))
                })
            };
            for key in lock.keys.iter().take(limit) {
                add(lock.session, lock.table, lock.exclusive, !lock.waiting, &|table| match lock.space {
                    Space::Table => contested().then_some(LockTarget::Table),
                    Space::Mode(mode) => contested().then_some(LockTarget::Mode(mode)),
                    Space::Index(_) if lock.reach == Reach::Insert && !lock.waiting => None,
                    Space::Index(index) => Some(table.index_target(index, lock.reach, key)),
                    Space::Row(RowMode::KeyShare) => Some(match table.row_target(key) {
                        LockTarget::Row { columns, key } => LockTarget::Key { columns, key },
                        other => other,
                    }),
                    Space::Row(_) => Some(table.row_target(key)),
                    Space::Queue(..) => lock.waiting.then(|| table.row_target(key)),
                    Space::Intention | Space::Name => None,
                });
            }
        }
        for waiter in &self.waiters {
            if let Cause::Transaction { table, key, exclusive, .. } = &waiter.cause {
                add(waiter.session, *table, *exclusive, false, &|table| Some(table.row_target(key)));
            }
        }
        // An uncommitted insert is locked without an entry in the lock table.
        for id in self.tables() {
            for record in &self.table(id).indexes[0] {
                let Some(writer) = self.uncommitted(record.latest()) else { continue };
                let spaces = [Space::Row(RowMode::Update), Space::Index(0)];
                let mut own =
                    self.locks.iter().filter(|l| l.session == writer && l.exclusive && l.reach != Reach::Gap);
                if !own.any(|lock| spaces.iter().any(|&space| lock.is_on(id, space, &record.key))) {
                    add(writer, id, true, true, &|table| Some(table.row_target(&record.key)));
                }
            }
        }
        for member in self.serializable.members.iter().filter(|member| member.is_open()) {
            for &(table, target) in &member.reads {
                add(member.id.session, table, false, true, &|table| table.predicate_target(target));
            }
        }
        all
    }
}

impl Table {
    fn predicate_target(&self, target: Target) -> Option<LockTarget> {
        Some(match target {
            Target::Table | Target::Page => LockTarget::Predicate { columns: None, key: None },
            Target::Index(index) => {
                let columns = (index < self.schema.indexes.len()).then(|| self.column_names(index))?;
                LockTarget::Predicate { columns: Some(columns), key: None }
            }
            Target::Row(position) => {
                let record = self.indexes[0]
                    .iter()
                    .find(|record| record.versions.iter().any(|v| v.position == position))?;
                let columns = Some(self.column_names(self.identity()));
                LockTarget::Predicate { columns, key: Some(joined(&self.identify(record))) }
            }
        })
    }
}
