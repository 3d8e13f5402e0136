//! InnoDB's foreign keys, which it checks row by row as it changes each index.

use super::{
    errors::{self, Attempt, Interrupt, unsupported},
    journal::Entry,
    links::key_of,
    run::{Link, Opened, Run},
    write::{Written, journalled},
};
use std::rc::Rc;
use txlab_store::relational::{Lookup, Row, Value, Values, Writing};
use txlab_syntax::sql::ast::Referential;

/// InnoDB gives up at about this depth too.
const MAX_CASCADES: usize = 14;

/// The first index that begins with these columns.
fn index_on(table: &Opened, columns: &[usize]) -> Option<usize> {
    table.schema.indexes.iter().position(|index| index.columns.starts_with(columns))
}

fn folded(key: &[Value]) -> Vec<Value> {
    key.iter().map(Value::folded).collect()
}

impl Run<'_> {
    pub fn write_linked(
        &mut self,
        table: &Opened,
        links: &[Rc<Link>],
        old: Option<&Row>,
        new: Option<&Values>,
        upsert: bool,
    ) -> Attempt<Written> {
        let started = self.once(&mut |store, session| {
            Ok(Entry::Writing(Box::new(store.start_write(session, table.id, old, new))))
        })?;
        let Entry::Writing(start) = started else { return Ok(Written::Done) };
        let written = self.through_indexes(table, links, (old, new), upsert, (*start).clone());
        let is_refused = match &written {
            Ok(written) => *written != Written::Done,
            Err(interrupt) => {
                matches!(interrupt, Interrupt::Error(error) if errors::is_of_foreign_key(error))
            }
        };
        if is_refused {
            self.once(&mut |store, session| {
                store.undo_write(session, &start);
                Ok(Entry::Done)
            })?;
        }
        written
    }

    fn through_indexes(
        &mut self,
        table: &Opened,
        links: &[Rc<Link>],
        (old, new): (Option<&Row>, Option<&Values>),
        upsert: bool,
        mut progress: Writing,
    ) -> Attempt<Written> {
        let changes = |columns: &[usize]| {
            old.zip(new)
                .is_none_or(|(old, new)| columns.iter().any(|&column| old.values[column] != new[column]))
        };
        let indexes = &table.schema.indexes;
        while let Some(index) = indexes.get(progress.index()) {
            self.spend_each(links.len() + 2, indexes.len() + index.columns.len())?;
            let is_here = |columns: &[usize]| index_on(table, columns) == Some(progress.index());
            // An entry ends with the primary key, so a change of that moves every entry.
            let enters = !progress.removes() && (changes(&index.columns) || changes(&indexes[0].columns));
            for link in links.iter().filter(|link| enters && link.has_child(table) && is_here(&link.columns))
            {
                new.iter().try_for_each(|new| self.find_parent(link, new))?;
            }
            let step = self.once(&mut |store, session| {
                journalled(store.write_step(session, table.id, (old, new), upsert, &progress))
            })?;
            if Written::of(&step) != Written::Done {
                return Ok(Written::of(&step));
            }
            for link in links.iter().filter(|link| progress.removes() && link.has_parent(table)) {
                if let Some(old) = old.filter(|_| is_here(&link.referenced) && changes(&link.referenced)) {
                    self.follow_children(link, &old.values, new)?;
                }
            }
            progress = progress.next();
        }
        Ok(Written::Done)
    }

    fn find_parent(&mut self, link: &Link, child: &Values) -> Attempt<()> {
        let Some(key) = key_of(child, &link.columns) else { return Ok(()) };
        let indexed =
            link.parent.as_ref().and_then(|parent| Some((parent.id, index_on(parent, &link.referenced)?)));
        let Some((table, index)) = indexed else { return Err(self.violation(&errors::NO_PARENT, link)) };
        self.open(&link.key.parent, false)?;
        self.spend(key.iter().map(Value::text_size).sum())?;
        let lookup = Lookup { table, index, key: &folded(&key), after: None, cascades: false };
        let found = self.row_once(&|store, session| store.next_reference(session, lookup))?;
        found.map(drop).ok_or_else(|| self.violation(&errors::NO_PARENT, link))
    }

    /// Refuses, deletes or changes the rows that refer to a parent's old key.
    fn follow_children(&mut self, link: &Link, old: &Values, new: Option<&Values>) -> Attempt<()> {
        let child = &link.child;
        let Some((key, index)) = key_of(old, &link.referenced).zip(index_on(child, &link.columns)) else {
            return Ok(());
        };
        let action = if new.is_some() { link.key.on_update } else { link.key.on_delete };
        let cascades = matches!(action, Referential::Cascade | Referential::SetNull);
        let new_key = new.map(|new| link.referenced.iter().map(|&column| new[column].clone()).collect());
        self.open(&child.schema.name, false)?;
        self.spend(key.iter().map(Value::text_size).sum())?;
        let (key, mut last) = (folded(&key), None);
        loop {
            let lookup = Lookup { table: child.id, index, key: &key, after: last.as_ref(), cascades };
            let Some(row) = self.row_once(&|store, session| store.next_reference(session, lookup))? else {
                return Ok(());
            };
            let values = link.followed(action, &row.values, new_key.as_ref());
            let fits = |values: &Vec<Value>| {
                link.columns.iter().all(|&at| !values[at].is_null() || !child.definition.columns[at].not_null)
            };
            // An update may not cascade into the table that it started from.
            if !cascades || !values.as_ref().is_none_or(fits) || new.is_some() && link.has_parent(child) {
                return Err(self.violation(&errors::HAS_CHILDREN, link));
            }
            if self.cascades == MAX_CASCADES {
                return Err(unsupported(&format!("CASCADE × {}", MAX_CASCADES + 1)));
            }
            self.cascade(link, &row, values)?;
            last = Some(row);
        }
    }

    /// The child's key on this very parent is not checked again: the parent's new entry is not there yet.
    fn cascade(&mut self, link: &Link, row: &Row, values: Option<Vec<Value>>) -> Attempt<()> {
        let values = values.map(Values::from);
        let mut links = self.links(&link.child, true)?;
        links.retain(|other| other.key != link.key || values.is_none());
        self.cascades += 1;
        let written = self.write_linked(&link.child, &links, Some(row), values.as_ref(), false);
        self.cascades -= 1;
        match written? {
            Written::Done => Ok(()),
            _ => Err(unsupported("ON UPDATE CASCADE: Duplicate entry")),
        }
    }
}
