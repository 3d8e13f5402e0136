//! PostgreSQL's foreign keys: triggers that run queries of their own, after the statement or at the commit.

use super::{
    definition::same_name,
    errors::{self, Attempt},
    links::key_of,
    plan::plain_scan,
    run::{Link, Opened, Run, Trigger},
    session::DeferredCheck,
    write::OnRefusal,
};
use std::rc::Rc;
use txlab_store::relational::{
    KeyRange, Row, RowMode, Stop, Store, TableMode, Value, Values, WhenBusy, weight,
};
use txlab_syntax::sql::ast::{ForeignKey, Referential};

fn has_key(row: &Row, columns: &[usize], key: &[Value]) -> bool {
    columns.iter().zip(key).all(|(&column, value)| row.values[column] == *value)
}

/// A trigger's search for the rows that have a key.
#[derive(Clone, Copy)]
struct Sought<'a> {
    table: &'a Opened,
    columns: &'a [usize],
    key: &'a [Value],
    /// It sees what was committed after the transaction's snapshot too.
    latest: bool,
}

impl Run<'_> {
    pub fn queue_triggers(
        &mut self,
        table: &Opened,
        links: &[Rc<Link>],
        old: Option<&Row>,
        new: Option<&Values>,
    ) -> Attempt<()> {
        let changes = |columns: &[usize]| {
            old.zip(new)
                .is_none_or(|(old, new)| columns.iter().any(|&column| old.values[column] != new[column]))
        };
        for link in links.iter().filter(|link| link.has_parent(table) && changes(&link.referenced)) {
            if let Some(key) = old.and_then(|old| key_of(&old.values, &link.referenced)) {
                let new = new.map(|new| link.referenced.iter().map(|&column| new[column].clone()).collect());
                self.triggers.push_back(Trigger::LeftChildren { link: link.clone(), key, new });
            }
        }
        for link in links.iter().filter(|link| link.has_child(table)) {
            let Some(key) = new.and_then(|new| key_of(new, &link.columns)) else { continue };
            // A row that the transaction has written before is checked again, even if its key stays.
            let session = self.session;
            if changes(&link.columns)
                || self.number_once(&|store| {
                    old.is_some_and(|old| store.is_own(session, table.id, old)).into()
                })? == 1
            {
                self.triggers.push_back(Trigger::NeedsParent { link: link.clone(), key });
            }
        }
        Ok(())
    }

    pub fn fire_triggers(&mut self) -> Attempt<()> {
        while let Some(trigger) = self.triggers.pop_front() {
            match trigger {
                Trigger::NeedsParent { link, key } if self.is_deferred(&link.key)? => {
                    self.defer(&link, key, false)
                }
                Trigger::NeedsParent { link, key } => self.must_have_parent(&link, &key)?,
                Trigger::LeftChildren { link, key, new } => {
                    match if new.is_some() { link.key.on_update } else { link.key.on_delete } {
                        Referential::NoAction if self.is_deferred(&link.key)? => self.defer(&link, key, true),
                        Referential::NoAction => self.must_leave_no_orphans(&link, &key)?,
                        Referential::Restrict => self.must_have_no_children(&link, &key)?,
                        action => self.change_children(&link, action, &key, new.as_ref())?,
                    }
                }
            }
        }
        Ok(())
    }

    fn rows_with(&mut self, Sought { table, columns, key, latest }: Sought<'_>) -> Attempt<Vec<Row>> {
        let part = |column: &usize| columns.iter().position(|own| own == column).map(|at| key[at].clone());
        let prefixes =
            table.schema.indexes.iter().map(|index| index.columns.iter().map_while(part).collect::<Vec<_>>());
        let (index, prefix) = prefixes.enumerate().find(|(_, prefix)| !prefix.is_empty()).unwrap_or_default();
        let scan = plain_scan(table.id, index, KeyRange::point(prefix));
        let rows = self.rows_once(&|store, session| store.read_for_trigger(session, &scan, latest))?;
        self.spend_each(rows.len(), weight(key) as usize / 16)?;
        Ok(rows.iter().filter(|row| has_key(row, columns, key)).cloned().collect())
    }

    /// `SELECT 1 FROM … WHERE key = … FOR KEY SHARE LIMIT 1`.
    fn lock_one(&mut self, sought: Sought<'_>) -> Attempt<bool> {
        self.lock_table(&sought.table.schema.name, TableMode::RowShare, false)?;
        for row in self.rows_with(sought)? {
            let lock = |store: &mut Store, session| {
                store.lock_row_as(session, sought.table.id, &row, RowMode::KeyShare, WhenBusy::Wait, false)
            };
            if self.row_once(&lock)?.is_some_and(|latest| has_key(&latest, sought.columns, sought.key)) {
                return Ok(true);
            }
        }
        Ok(false)
    }

    fn lock_parent(&mut self, link: &Link, key: &[Value], latest: bool) -> Attempt<bool> {
        let Some(table) = &link.parent else { return Ok(false) };
        self.lock_one(Sought { table, columns: &link.referenced, key, latest })
    }

    fn must_have_parent(&mut self, link: &Link, key: &[Value]) -> Attempt<()> {
        if self.lock_parent(link, key, false)? {
            Ok(())
        } else {
            Err(self.violation(&errors::NO_PARENT, link))
        }
    }

    fn must_have_no_children(&mut self, link: &Link, key: &[Value]) -> Attempt<()> {
        let sought = Sought { table: &link.child, columns: &link.columns, key, latest: true };
        if self.lock_one(sought)? { Err(self.violation(&errors::HAS_CHILDREN, link)) } else { Ok(()) }
    }

    /// `NO ACTION` is content if another parent has taken the key over.
    fn must_leave_no_orphans(&mut self, link: &Link, key: &[Value]) -> Attempt<()> {
        if self.lock_parent(link, key, true)? { Ok(()) } else { self.must_have_no_children(link, key) }
    }

    fn change_children(
        &mut self,
        link: &Link,
        action: Referential,
        key: &[Value],
        new: Option<&Values>,
    ) -> Attempt<()> {
        let (table, session) = (&link.child, self.session);
        self.lock_table(&table.schema.name, TableMode::RowExclusive, false)?;
        for seen in self.rows_with(Sought { table, columns: &link.columns, key, latest: true })? {
            let mode = table.mode_for_change(
                &seen.values,
                link.followed(action, &seen.values, new).map(Values::from).as_ref(),
            );
            let locked = self.row_once(&|store, session| {
                store.lock_row_as(session, table.id, &seen, mode, WhenBusy::Wait, true)
            })?;
            let Some(row) = locked.filter(|row| has_key(row, &link.columns, key)) else { continue };
            if self.number_once(&|store| store.is_newer_than_snapshot(session, table.id, &row).into())? == 1 {
                return Err(self.explain(Stop::Changed { deleted: false }));
            }
            let values = link
                .followed(action, &row.values, new)
                .map(|values| self.completed(table, values, false))
                .transpose()?;
            self.write(table, Some(&row), values.as_ref(), OnRefusal::Fail)?;
        }
        Ok(())
    }

    fn is_deferred(&self, key: &ForeignKey) -> Attempt<bool> {
        self.spend(self.locals.constraint_modes.len())?;
        let mut modes = self.locals.constraint_modes.iter().rev();
        let set = modes.find(|(name, _)| name.is_empty() || Some(&**name) == key.name.as_deref());
        Ok(key.deferrable && set.map_or(key.initially_deferred, |&(_, deferred)| deferred))
    }

    fn defer(&mut self, link: &Link, key: Values, of_parent: bool) {
        let constraint = link.key.name.as_deref().unwrap_or_default().into();
        self.locals.edit().deferred.push(DeferredCheck { child: link.child.id, constraint, key, of_parent });
    }

    /// Makes the checks that were put off: `all`, or those that are no longer deferred.
    pub fn check_deferred(&mut self, all: bool) -> Attempt<()> {
        if self.locals.deferred.is_empty() {
            return Ok(());
        }
        let mut kept = Vec::new();
        for check in self.locals.deferred.clone() {
            let Some(child) = self.peek(check.child) else { continue };
            let Some(key) = child
                .definition
                .foreign_keys
                .iter()
                .find(|key| key.name.as_deref() == Some(&*check.constraint))
            else {
                continue;
            };
            if !all && self.is_deferred(key)? {
                kept.push(check);
                continue;
            }
            let link = self.link(&child, key)?;
            if check.key.len() != link.columns.len() {
                continue;
            }
            if check.of_parent {
                self.must_leave_no_orphans(&link, &check.key)?;
            } else if !self
                .rows_with(Sought { table: &child, columns: &link.columns, key: &check.key, latest: false })?
                .is_empty()
            {
                self.must_have_parent(&link, &check.key)?;
            }
        }
        self.locals.edit().deferred = kept;
        Ok(())
    }

    pub fn set_constraints(&mut self, names: &[String], deferred: bool) -> Attempt<()> {
        for name in names {
            let tables = self.all_tables()?;
            let mut keys = tables.iter().flat_map(|table| &table.definition.foreign_keys);
            match keys.find(|key| key.name.as_ref().is_some_and(|own| same_name(own, name))) {
                None => return Err(self.error(&errors::NO_CONSTRAINT, &[name])),
                Some(key) if deferred && !key.deferrable => {
                    return Err(self.error(&errors::NOT_DEFERRABLE, &[name]));
                }
                Some(_) => {}
            }
        }
        if self.in_block {
            let names = names.iter().map(String::as_str).chain(names.is_empty().then_some(""));
            self.locals.edit().constraint_modes.extend(names.map(|name| (name.into(), deferred)));
        }
        self.check_deferred(false)
    }
}
