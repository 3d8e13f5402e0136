//! The foreign keys that a table is at either end of.

use super::{
    definition::same_name,
    errors::{Attempt, Interrupt, Template},
    run::{Link, Opened, Run},
};
use std::rc::Rc;
use txlab_store::relational::{Value, Values};
use txlab_syntax::sql::ast::{ForeignKey, Referential};

/// These columns of a row, unless one is `NULL`: such a key refers to nothing.
pub fn key_of(values: &[Value], columns: &[usize]) -> Option<Values> {
    columns.iter().map(|&column| Some(values[column].clone()).filter(|value| !value.is_null())).collect()
}

impl Link {
    pub fn has_child(&self, table: &Opened) -> bool {
        self.child.id == table.id
    }

    pub fn has_parent(&self, table: &Opened) -> bool {
        self.parent.as_ref().is_some_and(|parent| parent.id == table.id)
    }

    /// A child's values once its parent has gone or has the `new` key. `None` if it goes too.
    pub fn followed(&self, action: Referential, child: &[Value], new: Option<&Values>) -> Option<Vec<Value>> {
        let mut values = child.to_vec();
        for (at, &column) in self.columns.iter().enumerate() {
            values[column] = if action == Referential::SetNull { Value::Null } else { new?[at].clone() };
        }
        Some(values)
    }
}

/// A key as MariaDB's errors quote it.
fn quoted(key: &ForeignKey) -> String {
    let action = |event: &str, action| match action {
        Referential::Cascade => format!(" ON {event} CASCADE"),
        Referential::SetNull => format!(" ON {event} SET NULL"),
        Referential::NoAction | Referential::Restrict => String::new(),
    };
    let (own, referenced) = (key.columns.join("`, `"), key.referenced.join("`, `"));
    let actions = action("DELETE", key.on_delete) + &action("UPDATE", key.on_update);
    format!("FOREIGN KEY (`{own}`) REFERENCES `{}` (`{referenced}`){actions}", key.parent)
}

impl Run<'_> {
    pub fn link(&mut self, child: &Opened, key: &ForeignKey) -> Attempt<Rc<Link>> {
        self.spend(64)?;
        let parent = match self.store.find_table(self.session, &key.parent) {
            Some(id) if let Some(parent) = self.peek(id) => Some(parent),
            Some(_) => Some(self.open(&key.parent, false)?),
            None => None,
        };
        self.spend_each(
            key.columns.len(),
            child.schema.columns.len() + parent.as_ref().map_or(0, |parent| parent.schema.columns.len()),
        )?;
        let places = |table: &Opened, names: &[String]| {
            names.iter().map(|name| table.column(name)).collect::<Option<Vec<_>>>()
        };
        let referenced = parent.as_ref().and_then(|parent| places(parent, &key.referenced));
        Ok(Rc::new(Link {
            key: key.clone(),
            child: Opened { alias: child.schema.name.clone(), ..child.clone() },
            columns: places(child, &key.columns).unwrap_or_default(),
            parent: parent.filter(|_| referenced.is_some()),
            referenced: referenced.unwrap_or_default(),
        }))
    }

    /// The keys that refer to a table, its own among them.
    pub fn links_to(&mut self, parent: &Opened) -> Attempt<Vec<Rc<Link>>> {
        let refers =
            |key: &&ForeignKey| same_name(&key.parent, &parent.schema.name) && parent.schema.owner.is_none();
        let mut links = Vec::new();
        for id in Vec::from_iter(self.store.tables()) {
            let definition = self.definitions[self.store.schema(id).definition].clone();
            self.spend(2 + definition.foreign_keys.len())?;
            for key in definition.foreign_keys.iter().filter(refers) {
                let Some(child) = self.peek(id) else { continue };
                links.push(self.link(&child, key)?);
            }
        }
        Ok(links)
    }

    /// The keys that a change of a row has to mind: the table's own and, if the row `exists`, those that refer to it.
    pub fn links(&mut self, table: &Opened, exists: bool) -> Attempt<Vec<Rc<Link>>> {
        if !self.settings.checks_foreign_keys {
            return Ok(Vec::new());
        }
        let mut links = if exists { self.links_to(table)? } else { Vec::new() };
        links.retain(|link| !link.has_child(table));
        for key in &table.definition.foreign_keys {
            links.push(self.link(table, key)?);
        }
        Ok(links)
    }

    pub fn violation(&self, template: &Template, link: &Link) -> Interrupt {
        let name = link.key.name.as_deref().unwrap_or_default();
        self.error(template, &[&link.child.schema.name, name, &link.key.parent, &quoted(&link.key)])
    }
}
