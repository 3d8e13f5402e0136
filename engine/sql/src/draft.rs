//! A table's definition while `CREATE TABLE` or `ALTER TABLE` puts it together, part by part.

use super::{
    definition::{Definition, Key, NamedCheck, Object, is_opaque, same_name, starts_with_names},
    errors::{self, Attempt, Interrupt, unsupported},
    run::{Opened, Run},
};
use txlab_store::relational::Engine;
use txlab_syntax::sql::ast::{
    Check, Column, ComputedKey, Expr, ForeignKey, KeyKind, Operator, Part, Referential, Type,
};

const MAX_COLUMNS: usize = 1_000;
const MAX_KEYS: usize = 64;
const MAX_KEY_COLUMNS: usize = 32;

#[derive(Default)]
pub struct Draft {
    pub name: String,
    /// Without its hidden columns.
    pub definition: Definition,
    /// For each column, its place in the rows that the table has now.
    pub origins: Vec<Option<usize>>,
    /// The constraints that those rows have to be checked against.
    pub unproven: Vec<String>,
    /// The columns and keys that other tables' foreign keys may have been relying on.
    pub has_lost_parts: bool,
    pub next_id: Option<i64>,
    pub is_myisam: bool,
}

fn mentions(expr: &Expr, column: &str) -> bool {
    expr.any(&mut |inner| matches!(inner, Expr::Column { name, .. } if same_name(name, column)))
}

/// The name of the second index of a [`Part::PrefixKey`].
fn starts_of(key: &str) -> String {
    format!("{key}(…)")
}

fn has(columns: &[String], name: &str) -> bool {
    columns.iter().any(|column| same_name(column, name))
}

/// A definition may not read tables or a script's variables.
fn must_be_pure(expr: &Expr, clause: &str) -> Attempt<()> {
    let is_impure = expr.any(&mut |inner| inner.subquery().is_some() || matches!(inner, Expr::Variable(_)));
    if is_impure { Err(unsupported(&format!("{clause} (SELECT …)"))) } else { Ok(()) }
}

impl Draft {
    pub fn new(name: &str) -> Self {
        Self { name: name.to_owned(), ..Self::default() }
    }

    pub fn of(table: &Opened) -> Self {
        let (mut definition, width) = ((*table.definition).clone(), table.shown().len());
        definition.columns.truncate(width);
        Self { definition, origins: (0..width).map(Some).collect(), ..Self::new(&table.schema.name) }
    }

    fn has_constraint(&self, name: &str) -> bool {
        let definition = &self.definition;
        let foreign = definition.foreign_keys.iter().filter_map(|key| key.name.as_ref());
        definition.checks.iter().map(|check| &check.name).chain(foreign).any(|own| same_name(own, name))
    }

    fn has_key(&self, name: &str) -> bool {
        self.definition.keys.iter().any(|key| same_name(&key.name, name))
    }
}

/// The first of `name`, `name1`, `name2` and so on that is free. MariaDB goes on with `name_2`.
fn free_name(engine: Engine, name: &str, is_taken: impl Fn(&str) -> bool) -> String {
    let numbered = (1..).map(|number| {
        if engine == Engine::InnoDb { format!("{name}_{}", number + 1) } else { format!("{name}{number}") }
    });
    [name.to_owned()].into_iter().chain(numbered).find(|name| !is_taken(name)).unwrap_or_default()
}

impl Run<'_> {
    /// Columns come first, since a key may be written before them, and foreign keys last, since they need the keys.
    pub fn apply_parts(&mut self, draft: &mut Draft, parts: &[Part]) -> Attempt<()> {
        fn stage(part: &Part) -> u8 {
            match part {
                Part::Optional(inner) | Part::NotValid(inner) => stage(inner),
                Part::DropColumn(_) | Part::DropKey(_) | Part::DropPrimaryKey => 0,
                Part::Column(_) | Part::Like { .. } | Part::RenameColumn { .. } => 1,
                Part::Foreign(_) => 3,
                _ => 2,
            }
        }
        let mut ordered = Vec::from_iter(parts);
        ordered.sort_by_key(|part| stage(part));
        for part in ordered {
            let Definition { columns, keys, checks, foreign_keys, .. } = &draft.definition;
            self.spend(64 + 4 * (columns.len() + keys.len() + checks.len() + foreign_keys.len()))?;
            if columns.len() + checks.len() + foreign_keys.len() > MAX_COLUMNS || keys.len() > MAX_KEYS {
                return Err(unsupported(&format!("{MAX_COLUMNS}+ columns, {MAX_KEYS}+ indexes")));
            }
            self.apply_part(draft, part)?;
        }
        Ok(())
    }

    fn apply_part(&mut self, draft: &mut Draft, part: &Part) -> Attempt<()> {
        match part {
            Part::Column(column) => self.add_column(draft, column)?,
            Part::Modified(column) => {
                let at = self.existing_column(draft, &column.name)?;
                draft.definition.columns[at] = self.declared(column)?;
            }
            Part::NotNull(name) => self.column_mut(draft, name)?.not_null = true,
            Part::Nullable(name) => self.column_mut(draft, name)?.not_null = false,
            Part::Retype { column, kind } => self.column_mut(draft, column)?.kind = *kind,
            Part::SetDefault { column, value } => {
                value.iter().try_for_each(|value| must_be_pure(value, "DEFAULT"))?;
                let column = self.column_mut(draft, column)?;
                // On PostgreSQL, `SERIAL` is no more than a default.
                column.auto_increment &= self.is_innodb();
                column.default.clone_from(value);
            }
            Part::Identity { column, always } => {
                let column = self.column_mut(draft, column)?;
                (column.auto_increment, column.not_null, column.always) = (true, true, *always);
            }
            Part::Move { column, after } => {
                let from = self.existing_column(draft, column)?;
                let (column, origin) = (draft.definition.columns.remove(from), draft.origins.remove(from));
                let to = after
                    .as_ref()
                    .map_or(Ok(0), |after| self.existing_column(draft, after).map(|at| at + 1))?;
                draft.definition.columns.insert(to, column);
                draft.origins.insert(to, origin);
            }
            Part::RenameColumn { from, to } => self.rename_column(draft, from, to)?,
            Part::DropColumn(name) => self.drop_column(draft, name)?,
            Part::Key { name, kind, columns } => {
                self.add_key(draft, name.as_deref(), *kind, columns, None)?
            }
            Part::ComputedKey { name, unique, key } => {
                let kind = if *unique { KeyKind::Unique } else { KeyKind::Plain };
                key.terms
                    .iter()
                    .chain(&key.filter)
                    .try_for_each(|term| self.must_know_columns(draft, term, "INDEX").map(drop))?;
                self.add_key(draft, name.as_deref(), kind, &[], Some(key))?;
            }
            Part::PrefixKey { name, columns, key } => {
                // One index finds and locks rows by their whole values, and another keeps the starts apart.
                self.add_key(draft, name.as_deref(), KeyKind::Unique, columns, None)?;
                let starts = draft.definition.keys.last().map(|whole| starts_of(&whole.name));
                self.add_key(draft, starts.as_deref(), KeyKind::Unique, &[], Some(key))?;
            }
            Part::Check(check) => self.add_check(draft, check)?,
            Part::Foreign(key) => self.add_foreign_key(draft, key)?,
            Part::DropKey(name) => self.drop_key(draft, name)?,
            Part::DropPrimaryKey => self.drop_key(draft, "PRIMARY")?,
            Part::Like { table, all } => self.copy_columns(draft, table, *all)?,
            Part::NextId(id) => draft.next_id = Some(*id),
            Part::InnoDb if draft.is_myisam => return Err(unsupported("ALTER TABLE … ENGINE")),
            Part::InnoDb | Part::Unused => {}
            Part::MyIsam => draft.is_myisam = true,
            Part::Validate(name) if draft.has_constraint(name) => draft.unproven.push(name.clone()),
            Part::Validate(name) => return Err(self.error(&errors::NO_KEY_TO_DROP, &[name, &draft.name])),
            Part::NotValid(inner) => {
                let before = draft.unproven.len();
                self.apply_part(draft, inner)?;
                draft.unproven.truncate(before);
            }
            Part::Optional(inner) => {
                let for_name = [
                    errors::COLUMN_EXISTS,
                    errors::INDEX_EXISTS,
                    errors::NO_KEY_TO_DROP,
                    errors::NO_COLUMN_TO_DROP,
                ];
                match self.apply_part(draft, inner) {
                    Err(Interrupt::Error(error))
                        if for_name.iter().any(|template| template.has_code(error.code)) => {}
                    result => result?,
                }
            }
        }
        Ok(())
    }

    fn existing_column(&self, draft: &Draft, name: &str) -> Attempt<usize> {
        draft
            .definition
            .column(name)
            .ok_or_else(|| self.error(&errors::NO_TARGET_COLUMN, &[name, &draft.name, &draft.name]))
    }

    fn column_mut<'d>(&self, draft: &'d mut Draft, name: &str) -> Attempt<&'d mut Column> {
        self.existing_column(draft, name).map(|at| &mut draft.definition.columns[at])
    }

    fn declared(&self, column: &Column) -> Attempt<Column> {
        column.default.iter().chain(&column.generated).try_for_each(|expr| must_be_pure(expr, "DEFAULT"))?;
        let mut column = Column { not_null: column.not_null || column.auto_increment, ..column.clone() };
        if let Some(name) = &column.enumeration {
            let found = self.store.find_table(self.session, name).and_then(|id| self.peek(id));
            let Some(Object::Enumeration(choices)) = found.as_ref().map(|found| &found.definition.object)
            else {
                return Err(unsupported(&format!("TYPE {name}")));
            };
            self.spend(choices.iter().map(|choice| 12 + choice.len() / 4).sum())?;
            column.choices.clone_from(choices);
        }
        Ok(column)
    }

    fn add_column(&self, draft: &mut Draft, column: &Column) -> Attempt<()> {
        if draft.definition.column(&column.name).is_some() {
            return Err(self.error(&errors::COLUMN_EXISTS, &[&column.name, &draft.name]));
        }
        draft.definition.columns.push(self.declared(column)?);
        draft.origins.push(None);
        Ok(())
    }

    fn copy_columns(&mut self, draft: &mut Draft, table: &str, all: bool) -> Attempt<()> {
        let source = self.open_table(table, false)?;
        self.spend(source.definition.weight() as usize / 4 + source.shown().len().pow(2))?;
        for column in &source.definition.columns[..source.shown().len()] {
            let plain = Column { not_null: column.not_null, ..Column::new(column.name.clone(), column.kind) };
            self.add_column(draft, if all { column } else { &plain })?;
        }
        if all {
            for key in &source.definition.keys {
                self.add_key(
                    draft,
                    self.is_innodb().then_some(&key.name),
                    key.kind,
                    &key.columns,
                    key.computed.as_ref(),
                )?;
            }
            draft.definition.checks.extend_from_slice(&source.definition.checks);
        }
        Ok(())
    }

    /// Whether an expression or a foreign key of the table names the column.
    fn is_relied_on(&self, draft: &Draft, name: &str) -> Attempt<bool> {
        let definition = &draft.definition;
        self.spend(definition.weight() as usize / 32)?;
        Ok(definition.expressions().any(|expr| mentions(expr, name))
            || definition.foreign_keys.iter().any(|key| has(&key.columns, name)))
    }

    fn rename_column(&self, draft: &mut Draft, from: &str, to: &str) -> Attempt<()> {
        let at = self.existing_column(draft, from)?;
        if !same_name(from, to) {
            if draft.definition.column(to).is_some() {
                return Err(self.error(&errors::COLUMN_EXISTS, &[to, &draft.name]));
            }
            if self.is_relied_on(draft, from)? {
                return Err(unsupported(&format!("RENAME COLUMN {from}: CHECK, FOREIGN KEY")));
            }
            draft.has_lost_parts = true;
        }
        let in_keys = draft
            .definition
            .keys
            .iter_mut()
            .flat_map(|key| &mut key.columns)
            .filter(|name| same_name(name, from));
        in_keys.chain([&mut draft.definition.columns[at].name]).for_each(|name| to.clone_into(name));
        Ok(())
    }

    /// PostgreSQL drops whatever has the column. MariaDB only takes it out of an index.
    fn drop_column(&self, draft: &mut Draft, name: &str) -> Attempt<()> {
        let at = draft
            .definition
            .column(name)
            .ok_or_else(|| self.error(&errors::NO_COLUMN_TO_DROP, &[name, &draft.name]))?;
        let (definition, innodb) = (&mut draft.definition, self.is_innodb());
        let is_its_own = |check: &NamedCheck| {
            !check.condition.any(
                &mut |inner| matches!(inner, Expr::Column { name: other, .. } if !same_name(other, name)),
            )
        };
        definition.checks.retain(|check| !mentions(&check.condition, name) || innodb && !is_its_own(check));
        definition.foreign_keys.retain(|key| innodb || !has(&key.columns, name));
        let is_in_unique = definition
            .keys
            .iter()
            .any(|key| key.kind != KeyKind::Plain && key.columns.len() > 1 && has(&key.columns, name));
        if self.is_relied_on(draft, name)? || innodb && is_in_unique || draft.origins.len() == 1 {
            return Err(unsupported(&format!("DROP COLUMN {name}: CHECK, UNIQUE, FOREIGN KEY")));
        }
        draft.definition.keys.retain_mut(|key| {
            let had_it = has(&key.columns, name);
            key.columns.retain(|column| !same_name(column, name));
            !had_it || innodb && !key.columns.is_empty()
        });
        draft.definition.columns.remove(at);
        draft.origins.remove(at);
        draft.has_lost_parts = true;
        Ok(())
    }

    fn add_key(
        &self,
        draft: &mut Draft,
        name: Option<&str>,
        kind: KeyKind,
        columns: &[String],
        computed: Option<&ComputedKey>,
    ) -> Attempt<()> {
        if columns.len() + computed.map_or(0, |key| key.terms.len()) > MAX_KEY_COLUMNS {
            return Err(unsupported(&format!("INDEX ({MAX_KEY_COLUMNS}+ columns)")));
        }
        for name in columns {
            self.spend(draft.origins.len())?;
            let at =
                draft.definition.column(name).ok_or_else(|| self.error(&errors::NO_KEY_COLUMN, &[name]))?;
            if is_opaque(&draft.definition.columns[at]) {
                return Err(unsupported(&format!("INDEX ({name}): JSON, BLOB, COLLATE …_bin")));
            }
        }
        if kind == KeyKind::Primary && draft.definition.keys.iter().any(|key| key.kind == kind) {
            return Err(self.error(&errors::SECOND_PRIMARY_KEY, &[&draft.name]));
        }
        draft.definition.keys.retain(|key| !(key.implied && starts_with_names(columns, &key.columns)));
        let (table, joined) =
            (&draft.name, if columns.is_empty() { "expr".to_owned() } else { columns.join("_") });
        let usual = match (self.engine, kind) {
            (Engine::InnoDb, KeyKind::Primary) => "PRIMARY".to_owned(),
            (Engine::InnoDb, _) => columns.first().unwrap_or(&joined).clone(),
            (Engine::Postgres, KeyKind::Primary) => format!("{table}_pkey"),
            (Engine::Postgres, KeyKind::Unique) => format!("{table}_{joined}_key"),
            (Engine::Postgres, KeyKind::Plain) => format!("{table}_{joined}_idx"),
        };
        let name = match name.filter(|_| usual != "PRIMARY") {
            Some(name) if draft.has_key(name) => return Err(self.error(&errors::INDEX_EXISTS, &[name])),
            Some(name) => name.to_owned(),
            None => free_name(self.engine, &usual, |name| draft.has_key(name)),
        };
        draft.definition.keys.push(Key {
            name,
            kind,
            columns: columns.to_vec(),
            computed: computed.cloned(),
            implied: false,
        });
        Ok(())
    }

    /// A foreign key and InnoDB's index for it may have one name, and the constraint goes first.
    fn drop_key(&self, draft: &mut Draft, name: &str) -> Attempt<()> {
        if draft.has_constraint(name) {
            draft.definition.checks.retain(|check| !same_name(&check.name, name));
            draft
                .definition
                .foreign_keys
                .retain(|key| !key.name.as_ref().is_some_and(|own| same_name(own, name)));
        } else if draft.has_key(name) {
            draft
                .definition
                .keys
                .retain(|key| !same_name(&key.name, name) && !same_name(&key.name, &starts_of(name)));
            draft.has_lost_parts = true;
        } else {
            return Err(self.error(&errors::NO_KEY_TO_DROP, &[name, &draft.name]));
        }
        Ok(())
    }

    /// The columns that an expression names.
    fn must_know_columns(&self, draft: &Draft, expr: &Expr, clause: &str) -> Attempt<Vec<usize>> {
        must_be_pure(expr, clause)?;
        let mut names = Vec::new();
        let is_volatile = expr.any(&mut |inner| {
            names.extend(if let Expr::Column { name, .. } = inner { Some(name) } else { None });
            matches!(inner, Expr::NamedLock(..) | Expr::Apply(Operator::Session(_), _))
        });
        if is_volatile {
            return Err(unsupported(&format!("{clause} (NEXTVAL(…))")));
        }
        self.spend_each(names.len(), draft.origins.len())?;
        let place = |name: &String| {
            draft.definition.column(name).ok_or_else(|| self.error(&errors::NO_COLUMN, &[name, clause]))
        };
        let mut columns = names.into_iter().map(place).collect::<Attempt<Vec<_>>>()?;
        columns.sort_unstable();
        columns.dedup();
        Ok(columns)
    }

    fn constraint_name(&self, draft: &Draft, given: Option<&String>, usual: &str) -> Attempt<String> {
        self.spend((draft.definition.checks.len() + draft.definition.foreign_keys.len()).pow(2))?;
        match given {
            Some(name) if draft.has_constraint(name) => {
                Err(self.error(&errors::CONSTRAINT_EXISTS, &[name, &draft.name]))
            }
            Some(name) => Ok(name.clone()),
            None => Ok(free_name(self.engine, usual, |name| draft.has_constraint(name))),
        }
    }

    fn add_check(&self, draft: &mut Draft, check: &Check) -> Attempt<()> {
        let (table, definition) = (&draft.name, &draft.definition);
        let numbered =
            1 + definition.checks.iter().filter(|check| check.name.starts_with("CONSTRAINT_")).count();
        let usual = match (
            self.engine,
            &check.column,
            &self.must_know_columns(draft, &check.condition, "CHECK")?[..],
        ) {
            (Engine::InnoDb, Some(column), _) => format!("{table}.{column}"),
            (Engine::InnoDb, None, _) => format!("CONSTRAINT_{numbered}"),
            (Engine::Postgres, _, &[column]) => format!("{table}_{}_check", definition.columns[column].name),
            (Engine::Postgres, ..) => format!("{table}_check"),
        };
        let name = self.constraint_name(draft, check.name.as_ref(), &usual)?;
        draft.unproven.push(name.clone());
        draft.definition.checks.push(NamedCheck { name, condition: check.condition.clone() });
        Ok(())
    }

    fn add_foreign_key(&mut self, draft: &mut Draft, key: &ForeignKey) -> Attempt<()> {
        // InnoDB needs an index on the child's columns too, and makes one. PostgreSQL does not.
        let is_indexed =
            draft.definition.keys.iter().any(|index| starts_with_names(&index.columns, &key.columns));
        if self.is_innodb() && !is_indexed {
            self.add_key(draft, key.name.as_deref(), KeyKind::Plain, &key.columns, None)?;
            draft.definition.keys.last_mut().into_iter().for_each(|index| index.implied = true);
        }
        if draft.is_myisam {
            return Ok(());
        }
        let usual = match self.engine {
            Engine::InnoDb => format!("{}_ibfk_{}", draft.name, draft.definition.foreign_keys.len() + 1),
            Engine::Postgres => format!("{}_{}_fkey", draft.name, key.columns.join("_")),
        };
        let name = self.constraint_name(draft, key.name.as_ref(), &usual)?;
        let referenced = self.referenced_columns(draft, key)?;
        draft.unproven.push(name.clone());
        draft.definition.foreign_keys.push(ForeignKey { name: Some(name), referenced, ..key.clone() });
        Ok(())
    }

    fn referenced_columns(&mut self, draft: &Draft, key: &ForeignKey) -> Attempt<Vec<String>> {
        let malformed = self.error(&errors::BAD_FOREIGN_KEY, &[&draft.name, &key.parent]);
        let is_own = same_name(&key.parent, &draft.name);
        if !is_own && self.is_innodb() && self.find(&key.parent).is_err() {
            let is_unchecked =
                !self.settings.checks_foreign_keys && key.referenced.len() == key.columns.len();
            return if is_unchecked { Ok(key.referenced.clone()) } else { Err(malformed) };
        }
        let other = if is_own { None } else { Some(self.open_parent(&key.parent)?) };
        let parent = other.as_ref().map_or(&draft.definition, |parent| &parent.definition);
        let primary =
            parent.keys.iter().find(|index| index.kind == KeyKind::Primary).map(|index| &index.columns);
        let referenced = primary.filter(|_| key.referenced.is_empty()).unwrap_or(&key.referenced);
        if referenced.len() != key.columns.len()
            || referenced.len() > MAX_KEY_COLUMNS
            || !self.can_be_referenced(parent, referenced)
        {
            return Err(malformed);
        }
        for (own, other) in key.columns.iter().zip(referenced) {
            let own =
                draft.definition.column(own).ok_or_else(|| self.error(&errors::NO_KEY_COLUMN, &[own]))?;
            let (own, other) =
                (&draft.definition.columns[own], parent.column(other).map(|at| parent.columns[at].kind));
            let sets_null = [key.on_delete, key.on_update].contains(&Referential::SetNull);
            match (own.kind, other) {
                _ if self.is_innodb() && sets_null && own.not_null => return Err(malformed),
                (Type::Text(_), Some(Type::Text(_))) => {}
                (kind, Some(other)) if kind == other => {}
                _ if self.is_innodb() => return Err(malformed),
                (Type::Integer { .. }, Some(Type::Integer { .. })) => {}
                _ => return Err(unsupported(&format!("FOREIGN KEY ({}) REFERENCES another type", own.name))),
            }
        }
        Ok(referenced.clone())
    }

    /// InnoDB wants any index that begins with the columns, and PostgreSQL a unique one of just those.
    pub fn can_be_referenced(&self, parent: &Definition, columns: &[String]) -> bool {
        parent.keys.iter().any(|key| match self.engine {
            Engine::InnoDb => starts_with_names(&key.columns, columns),
            Engine::Postgres => {
                key.kind != KeyKind::Plain
                    && key.columns.len() == columns.len()
                    && key.columns.iter().all(|own| has(columns, own))
            }
        })
    }
}
