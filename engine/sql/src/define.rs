//! DDL statements. Each locks all that it needs before it changes anything, since one that waits starts again.

use super::{
    definition::{Definition, Object, same_name},
    draft::Draft,
    errors::{self, Attempt, unsupported},
    names::Scope,
    run::{Opened, Run},
    write::OnRefusal,
};
use std::rc::Rc;
use txlab_store::relational::Value;
use txlab_syntax::sql::ast::{self, Column, Expr, Item, ObjectKind, Part, Select, Type};

/// Adds the tables that a query reads, at any depth. Returns whether it locks rows or has variables.
fn tables_read(query: &Select, names: &mut Vec<String>) -> bool {
    let mut is_special = query.lock.is_some();
    for source in &query.from {
        match &source.derived {
            Some(parts) => parts.iter().for_each(|part| is_special |= tables_read(part, names)),
            None => names.push(source.table.clone()),
        }
    }
    for expr in query.expressions() {
        expr.any(&mut |inner| {
            is_special |= matches!(inner, Expr::Variable(_))
                || inner.subquery().is_some_and(|inner| tables_read(inner, names));
            false
        });
    }
    is_special
}

fn reads_tables(creation: &ast::Definition) -> bool {
    let ast::Definition::Create { parts, .. } = creation else { return true };
    parts.iter().any(|part| matches!(part, Part::Foreign(_) | Part::Like { .. }))
}

fn kind_of(table: &Opened) -> ObjectKind {
    match table.definition.object {
        Object::Table => ObjectKind::Table,
        Object::View { .. } => ObjectKind::View,
        Object::Sequence { .. } => ObjectKind::Sequence,
        Object::Enumeration(_) => ObjectKind::Type,
    }
}

impl Run<'_> {
    pub fn define(&mut self, statement: &ast::Definition) -> Attempt<()> {
        self.must_write("DDL")?;
        self.spend(500)?;
        match statement {
            ast::Definition::Create { table, temporary, if_absent, parts } => {
                self.create_table(table, *temporary, *if_absent, parts)
            }
            ast::Definition::Copy { table, like } => {
                self.create_table(table, false, false, &[Part::Like { table: like.clone(), all: true }])
            }
            ast::Definition::CreateAs { table, temporary, if_absent, query } => {
                if self.is_free(table, *temporary, *if_absent)? {
                    self.create_as(table, *temporary, query)
                } else {
                    Ok(())
                }
            }
            ast::Definition::Add { table, unless_index, parts } => {
                let table = self.open_table(table, true)?;
                if unless_index
                    .as_ref()
                    .is_some_and(|name| table.definition.keys.iter().any(|key| same_name(&key.name, name)))
                {
                    return Ok(());
                }
                self.alter_by(&table, parts)
            }
            ast::Definition::Concurrently(_) if self.in_block => {
                Err(self.error(&errors::IN_TRANSACTION, &["CREATE INDEX CONCURRENTLY"]))
            }
            // It would wait for other transactions while letting new ones in, which is not modelled.
            ast::Definition::Concurrently(_) if !self.store.is_alone(self.session) => {
                Err(unsupported("CREATE INDEX CONCURRENTLY + BEGIN"))
            }
            ast::Definition::Concurrently(index) => self.define(index),
            ast::Definition::Rename(pairs) => self.rename(pairs),
            ast::Definition::Drop { tables, temporary, if_present } => {
                let found = self.open_to_drop(tables, ObjectKind::Table, *temporary, *if_present)?;
                self.drop_objects(&found, false)
            }
            ast::Definition::DropObjects { kind: ObjectKind::Index, names, if_present, .. } => {
                self.drop_indexes(names, *if_present)
            }
            ast::Definition::DropObjects { kind, names, if_present, cascades } => {
                let found = self.open_to_drop(names, *kind, false, *if_present)?;
                self.drop_objects(&found, *cascades)
            }
            ast::Definition::Truncate { table } => self.truncate(std::slice::from_ref(table), false, false),
            ast::Definition::TruncateAll { tables, restarts, cascades } => {
                self.truncate(tables, *restarts, *cascades)
            }
            ast::Definition::View { name, replaces, query } => self.create_view(name, *replaces, query),
            ast::Definition::Sequence { name, if_absent, start, increment } => {
                if self.is_free(name, false, *if_absent)? {
                    let definition = Definition {
                        object: Object::Sequence { start: *start, increment: *increment },
                        ..Definition::default()
                    };
                    self.create(Draft { definition, next_id: Some(*start), ..Draft::new(name) }, false)?;
                }
                Ok(())
            }
            ast::Definition::Enumeration { name, choices } => {
                self.is_free(name, false, false)?;
                let definition =
                    Definition { object: Object::Enumeration(choices.clone()), ..Definition::default() };
                self.create(Draft { definition, ..Draft::new(name) }, false).map(drop)
            }
            // Another table could make it wait, after it has dropped this one.
            ast::Definition::Recreate { creation, .. } if reads_tables(creation) => {
                Err(unsupported("CREATE OR REPLACE TABLE … AS/LIKE/REFERENCES"))
            }
            ast::Definition::Recreate { table, creation } => {
                let old = self.open_to_drop(std::slice::from_ref(table), ObjectKind::Table, false, true)?;
                self.drop_objects(&old, false)?;
                self.define(creation)
            }
            ast::Definition::RestartSequence { name, at } => {
                let counter = self.counter(name)?;
                self.store.set_next_id(counter.table, at.unwrap_or(counter.start));
                Ok(())
            }
            ast::Definition::UntilCommit { table, creation } => {
                self.define(creation)?;
                let table = self.find(table)?;
                self.locals.edit().passing_tables.push(table);
                Ok(())
            }
            ast::Definition::IfPresent { table, alteration } if self.find(table).is_ok() => {
                self.define(alteration)
            }
            ast::Definition::IfPresent { .. } | ast::Definition::Remark => Ok(()),
        }
    }

    /// Whether to go on and create it. A temporary table may hide a lasting one.
    fn is_free(&self, name: &str, temporary: bool, if_absent: bool) -> Attempt<bool> {
        let is_temporary = |id| self.store.schema_if_present(id).is_some_and(|schema| schema.owner.is_some());
        match self.store.find_table(self.session, name).filter(|&id| is_temporary(id) == temporary) {
            None => Ok(true),
            Some(_) if if_absent => Ok(false),
            Some(_) => Err(self.error(&errors::TABLE_EXISTS, &[name])),
        }
    }

    fn create_table(&mut self, name: &str, temporary: bool, if_absent: bool, parts: &[Part]) -> Attempt<()> {
        if self.is_free(name, temporary, if_absent)? {
            let mut draft = Draft::new(name);
            self.apply_parts(&mut draft, parts)?;
            self.create(draft, temporary)?;
        }
        Ok(())
    }

    fn alter_by(&mut self, table: &Opened, parts: &[Part]) -> Attempt<()> {
        self.spend(table.definition.weight() as usize / 4)?;
        let mut draft = Draft { is_myisam: !self.store.is_transactional(table.id), ..Draft::of(table) };
        self.apply_parts(&mut draft, parts)?;
        self.alter(table, draft)
    }

    fn create_as(&mut self, name: &str, temporary: bool, query: &Select) -> Attempt<()> {
        self.start_change("CREATE TABLE AS", true)?;
        let (names, rows) = self.query(query, None, false)?;
        let tables = self.open_all(&query.from)?;
        let scope = Scope { tables: &tables, ..Scope::default() };
        let mut sources = Vec::new();
        for item in &query.items {
            match item {
                Item::Value { expr, .. } => sources.push(self.plain_column(expr, &scope)),
                Item::All(only) => {
                    sources.extend(self.starred(only.as_deref(), &tables)?.into_iter().map(Some))
                }
            }
        }
        let column = |(at, (name, source)): (usize, (String, Option<(usize, usize)>))| {
            let source = source.and_then(|(table, column)| {
                Some((tables[table].definition.columns.get(column)?, query.from[table].left))
            });
            Part::Column(match source {
                // MariaDB copies `NOT NULL` and the default too.
                Some((column, false)) if self.is_innodb() => Column {
                    not_null: column.not_null,
                    default: column.default.clone(),
                    ..Column::new(name, column.kind)
                },
                Some((column, _)) => Column::new(name, column.kind),
                None => Column::new(name, type_of(rows.iter().map(|row| &row[at]))),
            })
        };
        let parts: Vec<_> = names.into_iter().zip(sources).enumerate().map(column).collect();
        let mut draft = Draft::new(name);
        self.apply_parts(&mut draft, &parts)?;
        let table = self.create(draft, temporary)?;
        rows.into_iter()
            .try_for_each(|row| self.write(&table, None, Some(&row.into()), OnRefusal::Fail).map(drop))
    }

    fn create_view(&mut self, name: &str, replaces: bool, query: &Rc<[Select]>) -> Attempt<()> {
        self.open_derived(query, &[])?;
        let (mut reads, mut is_special) = (Vec::new(), false);
        for part in query.iter() {
            self.visit_query(part, None, 0, &mut |_| {})?;
            is_special |= tables_read(part, &mut reads);
        }
        reads.sort_unstable();
        reads.dedup();
        for table in &reads {
            let table = self.open(table, false)?;
            is_special |= kind_of(&table) != ObjectKind::Table || table.schema.owner.is_some();
        }
        if is_special {
            return Err(unsupported("CREATE VIEW … FROM VIEW, FOR UPDATE"));
        }
        self.must_have_no_views(name, &[], false)?;
        if replaces {
            let old = self.open_to_drop(&[name.to_owned()], ObjectKind::View, false, true)?;
            self.drop_objects(&old, false)?;
        }
        self.is_free(name, false, false)?;
        let definition =
            Definition { object: Object::View { query: query.clone(), reads }, ..Definition::default() };
        self.create(Draft { definition, ..Draft::new(name) }, false).map(drop)
    }

    /// Gives a table another name or definition, where its rows and indexes stay as they are.
    fn redefine(&mut self, table: &Opened, name: &str, definition: Definition) -> Attempt<()> {
        let draft = Draft::of(&Opened { definition: Rc::new(definition), ..table.clone() });
        self.afford(self.store.table_weight(table.id) / 4 * table.schema.indexes.len() as u64)?;
        let schema = self.schema_of(name, draft.definition, table.schema.owner)?;
        self.store.alter(self.session, table.id, schema, &[]).map_err(|stop| self.explain(stop))
    }

    /// Locks the tables whose foreign keys refer to this one.
    fn open_children(&mut self, parent: &Opened) -> Attempt<Vec<Opened>> {
        let mut children: Vec<Opened> = Vec::new();
        for link in self.links_to(parent)? {
            if children.iter().all(|known| known.id != link.child.id) {
                children.push(self.open(&link.child.schema.name, true)?);
            }
        }
        Ok(children)
    }

    fn rename(&mut self, pairs: &[(String, String)]) -> Attempt<()> {
        for (name, _) in pairs {
            if self.find(name).is_ok() {
                let table = self.open_table(name, true)?;
                self.open_children(&table)?;
            }
        }
        for (from, to) in pairs {
            self.must_have_no_views(from, &[], false)?;
            let table = self.open(from, true)?;
            if self.find(to).is_ok() {
                return Err(self.error(&errors::TABLE_EXISTS, &[to]));
            }
            for child in self.open_children(&table)? {
                let mut definition = (*child.definition).clone();
                definition
                    .foreign_keys
                    .iter_mut()
                    .filter(|key| same_name(&key.parent, from))
                    .for_each(|key| key.parent.clone_from(to));
                self.redefine(&child, &child.schema.name, definition)?;
            }
            let table = self.open(from, true)?;
            self.redefine(&table, to, (*table.definition).clone())?;
        }
        Ok(())
    }

    fn open_to_drop(
        &mut self,
        names: &[String],
        kind: ObjectKind,
        temporary: bool,
        if_present: bool,
    ) -> Attempt<Vec<Opened>> {
        let mut found: Vec<Opened> = Vec::new();
        for name in names {
            let is_meant = |id| {
                !temporary || self.store.schema_if_present(id).is_some_and(|schema| schema.owner.is_some())
            };
            self.spend(16 + found.len())?;
            if self.store.find_table(self.session, name).is_some_and(is_meant) {
                let table = self.open(name, true)?;
                if kind_of(&table) != kind {
                    return Err(unsupported(&format!("DROP … {name}: TABLE ≠ VIEW")));
                }
                found.extend(found.iter().all(|known| known.id != table.id).then_some(table));
            } else if !if_present {
                return Err(self.error(&errors::NO_TABLE_TO_DROP, &[name]));
            }
        }
        Ok(found)
    }

    fn drop_objects(&mut self, going: &[Opened], cascades: bool) -> Attempt<()> {
        let mut staying = Vec::new();
        for table in going {
            if table.schema.owner.is_none() {
                self.must_have_no_views(&table.schema.name, going, !cascades && !self.is_innodb())?;
            }
            let links = if self.settings.checks_foreign_keys { self.links_to(table)? } else { Vec::new() };
            for link in links.iter().filter(|link| going.iter().all(|other| other.id != link.child.id)) {
                if !cascades {
                    return Err(self.error(&errors::HAS_DEPENDANTS, &[&table.schema.name]));
                }
                staying.push(self.open(&link.child.schema.name, true)?.alias);
            }
        }
        for name in staying {
            let child = self.open(&name, true)?;
            let mut definition = (*child.definition).clone();
            definition
                .foreign_keys
                .retain(|key| going.iter().all(|table| !same_name(&table.schema.name, &key.parent)));
            self.redefine(&child, &name, definition)?;
        }
        going.iter().for_each(|table| self.store.drop_table(self.session, table.id));
        Ok(())
    }

    /// PostgreSQL's `DROP INDEX`, which does not name the table.
    fn drop_indexes(&mut self, names: &[String], if_present: bool) -> Attempt<()> {
        let mut owners = Vec::new();
        for name in names {
            match self
                .all_tables()?
                .iter()
                .find(|table| table.definition.keys.iter().any(|key| same_name(&key.name, name)))
            {
                Some(table) => owners.push((self.open(&table.alias, true)?.alias, name)),
                None if if_present => {}
                None => return Err(self.error(&errors::NO_INDEX, &[name])),
            }
        }
        for (owner, name) in owners {
            let table = self.open(&owner, true)?;
            self.alter_by(&table, &[Part::DropKey(name.clone())])?;
        }
        Ok(())
    }

    fn truncate(&mut self, names: &[String], restarts: bool, cascades: bool) -> Attempt<()> {
        let mut tables = names.iter().map(|name| self.open_table(name, true)).collect::<Attempt<Vec<_>>>()?;
        let mut next = 0;
        while let Some(table) = tables.get(next).cloned().filter(|_| self.settings.checks_foreign_keys) {
            for link in self.links_to(&table)? {
                self.spend(tables.len())?;
                match tables.iter().any(|known| known.id == link.child.id) {
                    true => {}
                    false if cascades => tables.push(self.open(&link.child.schema.name, true)?),
                    false => return Err(self.violation(&errors::TRUNCATES_PARENT, &link)),
                }
            }
            next += 1;
        }
        for table in tables {
            self.store.truncate(self.session, table.id);
            if restarts {
                self.store.set_next_id(table.id, 1);
            }
        }
        Ok(())
    }
}

/// The type of a computed column, judged by its values.
fn type_of<'a>(values: impl Iterator<Item = &'a Value>) -> Type {
    values
        .fold(None, |so_far, value| match (so_far, value) {
            (_, Value::Null) | (Some(Type::Text(_)), _) | (Some(Type::Decimal(_)), Value::Int(_)) => so_far,
            (_, Value::Bool(_)) => Some(Type::Bool),
            (_, Value::Int(_)) => Some(Type::Integer { bits: 64, unsigned: false }),
            (_, Value::Decimal(_)) => Some(Type::Decimal(None)),
            (_, Value::Text(_)) => Some(Type::Text(None)),
        })
        .unwrap_or(Type::Decimal(None))
}
