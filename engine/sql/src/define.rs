//! DDL.

use super::{
    errors::{self, Attempt, listed, unsupported},
    names::Scope,
    operators::convert,
    run::{Opened, Run},
};
use std::rc::Rc;
use txlab_store::relational::{Engine, Index, Schema, Shared, Stop, Value};
use txlab_syntax::sql::ast::{self, Check, Column, Expr, KeyKind, Part, Type};

const MAX_COLUMNS: usize = 1_000;
const MAX_INDEXES: usize = 64;

/// What the store does not know about a table.
#[derive(Debug, Clone, Default, PartialEq)]
pub struct Definition {
    pub columns: Vec<Column>,
    pub primary_key: Vec<usize>,
    pub checks: Vec<(String, Expr)>,
}

impl Run<'_> {
    pub fn define(&mut self, statement: &ast::Definition) -> Attempt<()> {
        self.must_write("DDL")?;
        match statement {
            ast::Definition::Create { table, temporary, if_absent, parts } => {
                let owner = temporary.then_some(self.session);
                if self
                    .store
                    .find_table(self.session, table)
                    .is_some_and(|id| self.store.schema(id).owner == owner)
                {
                    return if *if_absent {
                        Ok(())
                    } else {
                        Err(self.error(&errors::TABLE_EXISTS, &[table]))
                    };
                }
                let mut schema = Schema {
                    name: table.clone(),
                    columns: Vec::new(),
                    indexes: vec![Index::default()],
                    owner,
                    definition: 0,
                };
                self.extend(&mut schema, Definition::default(), parts, true)?;
                self.store.create_table(self.session, schema).map_err(|stop| self.explain(stop))
            }
            ast::Definition::Add { table, unless_index, parts } => {
                let schema = self.open(table, true)?.schema;
                let exists =
                    |name: &String| schema.indexes.iter().any(|index| index.name.eq_ignore_ascii_case(name));
                if unless_index.as_ref().is_some_and(exists) { Ok(()) } else { self.add(table, parts) }
            }
            ast::Definition::Copy { table, like } => {
                let schema =
                    Schema { name: table.clone(), owner: None, ..(*self.open(like, false)?.schema).clone() };
                self.must_be_free(table)?;
                self.store.create_table(self.session, schema).map_err(|stop| self.explain(stop))
            }
            ast::Definition::Rename(pairs) => self.rename(pairs),
            ast::Definition::Drop { tables, temporary, if_present } => {
                self.drop_tables(tables, *temporary, *if_present)
            }
            ast::Definition::Truncate { table } => {
                let id = self.open(table, true)?.id;
                self.store.truncate(self.session, id);
                Ok(())
            }
        }
    }

    fn must_be_free(&self, name: &str) -> Attempt<()> {
        match self.store.find_table(self.session, name) {
            Some(_) => Err(self.error(&errors::TABLE_EXISTS, &[name])),
            None => Ok(()),
        }
    }

    /// Every table is locked before any is changed, since a statement that waits starts again.
    fn rename(&mut self, pairs: &[(String, String)]) -> Attempt<()> {
        for (table, _) in pairs {
            if self.store.find_table(self.session, table).is_some() {
                self.open(table, true)?;
            }
        }
        for (table, to) in pairs {
            let table = self.open(table, true)?;
            self.must_be_free(to)?;
            let schema = Schema { name: to.clone(), ..(*table.schema).clone() };
            self.store.alter(self.session, table.id, schema, &[]).map_err(|stop| self.explain(stop))?;
        }
        Ok(())
    }

    fn drop_tables(&mut self, names: &[String], temporary: bool, if_present: bool) -> Attempt<()> {
        let mut ids = Vec::new();
        for name in names {
            if self.store.find_table(self.session, name).is_some() && (!temporary || self.is_temporary(name))
            {
                ids.push(self.open(name, true)?.id);
            } else if !if_present {
                return Err(self.error(&errors::NO_TABLE_TO_DROP, &[name]));
            }
        }
        ids.into_iter().for_each(|id| self.store.drop_table(self.session, id));
        Ok(())
    }

    fn is_temporary(&self, name: &str) -> bool {
        self.store.find_table(self.session, name).is_some_and(|found| {
            self.store.tables().any(|id| id == found) && self.store.schema(found).owner.is_some()
        })
    }

    fn add(&mut self, name: &str, parts: &[Part]) -> Attempt<()> {
        let table = self.open(name, true)?;
        let mut schema = (*table.schema).clone();
        let definition = self.extend(&mut schema, (*table.definition).clone(), parts, false)?;
        let mut added = Vec::new();
        for column in &definition.columns[table.schema.columns.len()..] {
            let value = match (&column.default, column.kind) {
                _ if column.auto_increment => return Err(unsupported("ALTER TABLE … ADD … AUTO_INCREMENT")),
                (Some(default), _) => self.evaluate(default, &Scope::default())?,
                (None, _) if !column.not_null || self.engine == Engine::Postgres => Value::Null,
                (None, Type::Text(_) | Type::Time) => "".into(),
                (None, _) => Value::Int(0),
            };
            added.push(convert(self.engine, value, column.kind, &column.name, 1)?);
        }
        let altered = Opened { schema: Shared::new(schema.clone()), definition, ..table };
        match self.store.alter(self.session, altered.id, schema, &added) {
            Err(Stop::Duplicate { index, values, .. }) => {
                let index = &altered.schema.indexes[index];
                Err(self
                    .error(&errors::DUPLICATE_IN_INDEX, &[&index.name, &listed(&index.pick(&values), "-")]))
            }
            Err(stop) => Err(self.explain(stop)),
            Ok(()) => self
                .store
                .latest_rows(altered.id)
                .iter()
                .try_for_each(|row| self.validate(&altered, &row.values)),
        }
    }

    /// Adds columns, keys and checks to a schema, and registers the definition that goes with it.
    fn extend(
        &mut self,
        schema: &mut Schema,
        mut definition: Definition,
        parts: &[Part],
        new: bool,
    ) -> Attempt<Rc<Definition>> {
        if schema.columns.len() + parts.len() > MAX_COLUMNS {
            return Err(unsupported(&format!("{MAX_COLUMNS}+ columns")));
        }
        for part in parts {
            if let Part::Column(column) = part {
                if schema.columns.iter().any(|name| name.eq_ignore_ascii_case(&column.name)) {
                    return Err(self.error(&errors::COLUMN_EXISTS, &[&column.name, &schema.name]));
                }
                if column.default.as_ref().is_some_and(is_impure) {
                    return Err(unsupported("DEFAULT (SELECT …)"));
                }
                schema.columns.push(column.name.clone());
                definition
                    .columns
                    .push(Column { not_null: column.not_null || column.auto_increment, ..column.clone() });
            }
        }
        for part in parts {
            match part {
                Part::Column(_) => {}
                Part::NotNull(name) => {
                    let at = self.existing_column(schema, name)?;
                    definition.columns[at].not_null = true;
                }
                Part::Modified(column) => {
                    let at = self.existing_column(schema, &column.name)?;
                    if column.kind != definition.columns[at].kind
                        || column.default.as_ref().is_some_and(is_impure)
                    {
                        return Err(unsupported(&format!("MODIFY {} …", column.name)));
                    }
                    let not_null =
                        column.not_null || column.auto_increment || definition.primary_key.contains(&at);
                    definition.columns[at] = Column { not_null, ..column.clone() };
                }
                Part::Key { name, kind, columns } => {
                    self.add_key(schema, &mut definition, name.as_deref(), *kind, columns)?
                }
                Part::Check(check) => self.add_check(schema, &mut definition, check)?,
            }
        }
        self.order_indexes(schema, &definition, new)?;
        let known = self.definitions.iter().position(|known| **known == definition);
        schema.definition = known.unwrap_or_else(|| {
            Rc::make_mut(self.definitions).push(Rc::new(definition));
            self.definitions.len() - 1
        });
        Ok(self.definitions[schema.definition].clone())
    }

    fn existing_column(&self, schema: &Schema, name: &str) -> Attempt<usize> {
        let found = schema.columns.iter().position(|column| column.eq_ignore_ascii_case(name));
        found.ok_or_else(|| self.error(&errors::NO_TARGET_COLUMN, &[name, &schema.name, &schema.name]))
    }

    fn add_key(
        &self,
        schema: &mut Schema,
        definition: &mut Definition,
        name: Option<&str>,
        kind: KeyKind,
        names: &[String],
    ) -> Attempt<()> {
        let mut columns = Vec::new();
        for name in names {
            let column = schema.columns.iter().position(|column| column.eq_ignore_ascii_case(name));
            columns.push(column.ok_or_else(|| self.error(&errors::NO_KEY_COLUMN, &[name]))?);
        }
        if schema.indexes.len() > MAX_INDEXES {
            return Err(unsupported(&format!("{MAX_INDEXES}+ indexes")));
        }
        if kind == KeyKind::Primary {
            if !definition.primary_key.is_empty() {
                return Err(self.error(&errors::SECOND_PRIMARY_KEY, &[&schema.name]));
            }
            columns.iter().for_each(|&column| definition.columns[column].not_null = true);
            definition.primary_key.clone_from(&columns);
        }
        let taken = |name: &str| schema.indexes.iter().any(|index| index.name.eq_ignore_ascii_case(name));
        let (table, joined) = (&schema.name, names.join("_"));
        let name = match (self.engine, kind, name) {
            (Engine::InnoDb, KeyKind::Primary, _) => "PRIMARY".to_owned(),
            (_, _, Some(name)) if taken(name) => return Err(self.error(&errors::INDEX_EXISTS, &[name])),
            (_, _, Some(name)) => name.to_owned(),
            (Engine::InnoDb, ..) if taken(&names[0]) => format!("{}_2", names[0]),
            (Engine::InnoDb, ..) => names[0].clone(),
            (Engine::Postgres, KeyKind::Primary, _) => format!("{table}_pkey"),
            (Engine::Postgres, KeyKind::Unique, _) => format!("{table}_{joined}_key"),
            (Engine::Postgres, KeyKind::Plain, _) => format!("{table}_{joined}_idx"),
        };
        schema.indexes.push(Index { name, columns, unique: kind != KeyKind::Plain });
        Ok(())
    }

    /// The primary key comes first. InnoDB goes on with the other unique keys, and stores rows in the
    /// first one that allows no `NULL`.
    fn order_indexes(&self, schema: &mut Schema, definition: &Definition, new: bool) -> Attempt<()> {
        let innodb = self.engine == Engine::InnoDb;
        let rank =
            |index: &Index| match index.columns.iter().all(|&column| definition.columns[column].not_null) {
                _ if index.unique && index.columns == definition.primary_key => 0,
                true if innodb && index.unique => 1,
                false if innodb && index.unique => 2,
                _ => 3,
            };
        let mut ordered: Vec<Index> = Vec::new();
        for index in schema.indexes.drain(1..) {
            ordered.insert(ordered.partition_point(|earlier| rank(earlier) <= rank(&index)), index);
        }
        if innodb
            && schema.indexes[0].columns.is_empty()
            && ordered.first().is_some_and(|first| rank(first) < 2)
        {
            if new {
                schema.indexes.clear();
            } else if rank(&ordered[0]) == 0 {
                return Err(unsupported("ALTER TABLE … ADD PRIMARY KEY"));
            }
        }
        schema.indexes.append(&mut ordered);
        Ok(())
    }

    fn add_check(&self, schema: &Schema, definition: &mut Definition, check: &Check) -> Attempt<()> {
        if is_impure(&check.condition) {
            return Err(unsupported("CHECK (SELECT …)"));
        }
        let mut mentioned = Vec::new();
        check.condition.any(&mut |inner| {
            if let Expr::Column { name, .. } = inner
                && !mentioned.contains(&name)
            {
                mentioned.push(name);
            }
            false
        });
        if let Some(unknown) = mentioned
            .iter()
            .find(|name| !schema.columns.iter().any(|column| column.eq_ignore_ascii_case(name)))
        {
            return Err(self.error(&errors::NO_COLUMN, &[unknown, "CHECK"]));
        }
        let table = &schema.name;
        let numbered =
            1 + definition.checks.iter().filter(|(name, _)| name.starts_with("CONSTRAINT_")).count();
        let name = match (&check.name, self.engine, &check.column, &mentioned[..]) {
            (Some(name), ..) => name.clone(),
            (None, Engine::InnoDb, Some(column), _) => format!("{table}.{column}"),
            (None, Engine::InnoDb, None, _) => format!("CONSTRAINT_{numbered}"),
            (None, Engine::Postgres, _, [column]) => format!("{table}_{column}_check"),
            (None, Engine::Postgres, ..) => format!("{table}_check"),
        };
        definition.checks.push((name, check.condition.clone()));
        Ok(())
    }
}

fn is_impure(expr: &Expr) -> bool {
    expr.any(&mut |inner| inner.subquery().is_some() || matches!(inner, Expr::Variable(_)))
}
