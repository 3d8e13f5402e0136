//! Makes a table of a draft, and fits the rows that it has to it.

use super::{
    convert::blank,
    definition::{Definition, Key, Object, is_ordered, starts_with_names},
    draft::Draft,
    errors::{self, Attempt, Interrupt, listed, unsupported},
    links::key_of,
    names::Scope,
    operators::sort_key,
    run::{Opened, Run},
};
use std::{collections::BTreeSet, rc::Rc};
use txlab_store::relational::{Index, Schema, SessionId, Shared, Stop, TableMode, Value, Values};
use txlab_syntax::sql::ast::{Column, Expr, KeyKind, Operator, Type};

/// A computed key is an index on hidden columns. Outside a partial one they are `NULL`, and so never collide.
fn index_of(key: &Key, definition: &mut Definition) -> Index {
    let mut columns: Vec<_> = key.columns.iter().filter_map(|name| definition.column(name)).collect();
    for (term, filter) in
        key.computed.iter().flat_map(|key| key.terms.iter().map(|term| (term.clone(), key.filter.clone())))
    {
        let generated = Some(match filter {
            Some(filter) => Expr::Apply(Operator::Case, vec![filter, term, Expr::Null]),
            None => term,
        });
        columns.push(definition.columns.len());
        definition
            .columns
            .push(Column { generated, ..Column::new(format!("({})", key.name), Type::Text(None)) });
        definition.hidden += 1;
    }
    Index { name: key.name.clone(), columns, unique: key.kind != KeyKind::Plain }
}

impl Run<'_> {
    /// Registers a definition, and returns the schema that goes with it.
    pub fn schema_of(
        &mut self,
        name: &str,
        mut definition: Definition,
        owner: Option<SessionId>,
    ) -> Attempt<Schema> {
        let weight = definition.weight();
        self.store.charge_memory(
            weight
                * (1 + definition
                    .keys
                    .iter()
                    .filter_map(|key| key.computed.as_ref())
                    .map(|key| key.terms.len() as u64)
                    .max()
                    .unwrap_or(0)),
        );
        self.spend_each(definition.keys.iter().map(|key| key.columns.len()).sum(), definition.columns.len())?;
        self.spend_each(self.definitions.len(), 4 + weight as usize / 100)?;
        definition.hidden = 0;
        definition.has_unordered = !definition.columns.iter().all(is_ordered);
        let keys = definition.keys.clone();
        let mut indexes: Vec<_> = keys.iter().map(|key| (key.kind, index_of(key, &mut definition))).collect();
        let primary = indexes.iter().find(|(kind, _)| *kind == KeyKind::Primary);
        definition.primary_key = primary.map(|(_, index)| index.columns.clone()).unwrap_or_default();
        definition.primary_key.iter().for_each(|&column| definition.columns[column].not_null = true);

        // The primary key comes first. InnoDB goes on with the other unique keys, and stores rows in the
        // first one that allows no `NULL`.
        let allows_null =
            |index: &Index| index.columns.iter().any(|&column| !definition.columns[column].not_null);
        indexes.sort_by_key(|(kind, index)| match kind {
            KeyKind::Primary => 0,
            KeyKind::Unique if self.is_innodb() => 1 + u8::from(allows_null(index)),
            _ => 3,
        });
        let is_clustered =
            self.is_innodb() && indexes.first().is_some_and(|(_, first)| first.unique && !allows_null(first));
        let indexes = (!is_clustered)
            .then(Index::default)
            .into_iter()
            .chain(indexes.into_iter().map(|(_, index)| index))
            .collect();
        let columns = definition.columns.iter().map(|column| column.name.clone()).collect();
        let known = self.definitions.iter().position(|known| **known == definition);
        let definition = known.unwrap_or_else(|| {
            Rc::make_mut(self.definitions).push(Rc::new(definition));
            self.definitions.len() - 1
        });
        Ok(Schema { name: name.to_owned(), columns, indexes, owner, definition })
    }

    pub fn create(&mut self, draft: Draft, temporary: bool) -> Attempt<Opened> {
        let definition = &draft.definition;
        if temporary && !definition.foreign_keys.is_empty() {
            return Err(unsupported("CREATE TEMPORARY TABLE … REFERENCES"));
        }
        if definition.columns.iter().filter(|column| column.auto_increment).count() > 1 {
            return Err(unsupported("SERIAL × 2"));
        }
        let schema = self.schema_of(&draft.name, draft.definition, temporary.then_some(self.session))?;
        self.store
            .create_table_as(self.session, schema, !draft.is_myisam)
            .map_err(|stop| self.explain(stop))?;
        let table = self.open(&draft.name, true)?;
        draft.next_id.into_iter().for_each(|id| self.store.set_next_id(table.id, id));
        Ok(table)
    }

    /// The table that a new foreign key refers to. Nobody may change it meanwhile.
    pub fn open_parent(&mut self, name: &str) -> Attempt<Opened> {
        if !self.is_innodb() {
            self.lock_table(name, TableMode::ShareRowExclusive, false)?;
        }
        self.open_table(name, false)
    }

    pub fn alter(&mut self, table: &Opened, draft: Draft) -> Attempt<()> {
        // A real view has fixed its columns by now, and the model's would gain the new ones.
        if draft.origins.contains(&None) {
            self.must_have_no_views(&table.schema.name, &[], false)?;
        }
        if draft.has_lost_parts {
            self.must_keep_what_is_needed(table, &draft.definition)?;
        }
        let schema = self.schema_of(&draft.name, draft.definition.clone(), table.schema.owner)?;
        let definition = self.definitions[schema.definition].clone();
        let altered = Opened { schema: Shared::new(schema.clone()), definition, ..table.clone() };
        self.store.charge(self.store.table_weight(table.id) / 8);
        self.afford(self.store.table_weight(table.id) / 4 * schema.indexes.len() as u64)?;

        let added = self.added_values(table, &altered, &draft.origins)?;
        let mut rows = Vec::new();
        for row in self.store.latest_rows(table.id) {
            rows.push(self.refitted(&row.values, table, &altered, &draft.origins, &added)?);
        }
        self.must_hold_for(&altered, &rows, &draft.unproven)?;
        // Versions that only old snapshots see are no reason to refuse.
        let forgave = std::mem::replace(&mut self.forgives, true);
        let stored = self.store.stored_values(table.id);
        let converted: Attempt<Vec<_>> = stored
            .iter()
            .map(|values| self.refitted(values, table, &altered, &draft.origins, &added))
            .collect();
        self.forgives = forgave;

        let clustered = |table: &Opened, origin: &dyn Fn(usize) -> Option<usize>| -> Vec<_> {
            table.schema.indexes[0]
                .columns
                .iter()
                .map(|&at| (origin(at), table.definition.columns[at].kind))
                .collect()
        };
        let rekeys = clustered(table, &Some) != clustered(&altered, &|at| draft.origins[at]);
        match self.store.reshape(self.session, table.id, schema, rekeys, Some(converted?)) {
            Err(Stop::Duplicate { index, values, .. }) => {
                let index = &altered.schema.indexes[index];
                return Err(self
                    .error(&errors::DUPLICATE_IN_INDEX, &[&index.name, &listed(&index.pick(&values), "-")]));
            }
            result => result.map_err(|stop| self.explain(stop))?,
        }
        // InnoDB never lets its counter fall behind the rows.
        let counter = altered.definition.counter().filter(|_| self.is_innodb());
        draft.next_id.into_iter().for_each(|id| self.store.set_next_id(table.id, id));
        if let Some(&Value::Int(greatest)) = counter.and_then(|at| rows.iter().map(|row| &row[at]).max()) {
            self.store.skip_id(table.id, greatest);
        }
        Ok(())
    }

    /// Foreign keys and views must still have their columns and indexes.
    fn must_keep_what_is_needed(&mut self, table: &Opened, definition: &Definition) -> Attempt<()> {
        self.must_have_no_views(&table.schema.name, &[], false)?;
        let is_indexed = |columns: &[String]| {
            !self.is_innodb() || definition.keys.iter().any(|key| starts_with_names(&key.columns, columns))
        };
        let serves_own = definition.foreign_keys.iter().all(|key| is_indexed(&key.columns));
        if serves_own
            && self
                .links_to(table)?
                .iter()
                .all(|link| self.can_be_referenced(definition, &link.key.referenced))
        {
            return Ok(());
        }
        match table
            .definition
            .keys
            .iter()
            .find(|key| definition.keys.iter().all(|kept| kept.name != key.name))
        {
            Some(lost) => Err(self.error(&errors::KEY_IS_NEEDED, &[&lost.name, &table.schema.name])),
            None => Err(unsupported("RENAME COLUMN: REFERENCES")),
        }
    }

    /// What the rows that exist get in each column, if it is a new one.
    fn added_values(
        &mut self,
        table: &Opened,
        altered: &Opened,
        origins: &[Option<usize>],
    ) -> Attempt<Vec<Value>> {
        let has_rows = self.store.size(table.id) > 0;
        let mut values = Vec::new();
        for (column, origin) in altered.definition.columns.iter().zip(origins) {
            let is_counted = |default: &Expr| {
                default.any(&mut |inner| {
                    matches!(inner, Expr::Apply(Operator::Session(_) | Operator::Random | Operator::Uuid, _))
                })
            };
            values.push(match &column.default {
                _ if origin.is_some() || !has_rows => Value::Null,
                default if column.auto_increment || default.as_ref().is_some_and(is_counted) => {
                    return Err(unsupported("ALTER TABLE … ADD … AUTO_INCREMENT"));
                }
                Some(default) => self
                    .evaluate(default, &Scope::default())
                    .and_then(|value| self.convert(value, column, 1))?,
                None if column.not_null && self.is_innodb() => blank(column),
                None => Value::Null,
            });
        }
        Ok(values)
    }

    fn refitted(
        &mut self,
        old: &Values,
        table: &Opened,
        altered: &Opened,
        origins: &[Option<usize>],
        added: &[Value],
    ) -> Attempt<Values> {
        let columns = &altered.definition.columns;
        self.spend_each(columns.len() + 2, 8)?;
        let mut values = vec![Value::Null; columns.len()];
        for (at, (column, origin)) in columns.iter().zip(origins).enumerate() {
            values[at] = match *origin {
                None => added[at].clone(),
                Some(from) if old[from].is_null() && column.not_null && self.forgives && self.is_innodb() => {
                    blank(column)
                }
                Some(from)
                    if table.definition.columns[from].kind == column.kind && column.choices.is_empty() =>
                {
                    old[from].clone()
                }
                Some(from) => match self.convert(old[from].clone(), column, 1) {
                    Err(Interrupt::Error(error))
                        if self.is_innodb() && errors::TOO_LONG.has_code(error.code) =>
                    {
                        return Err(self.error(&errors::TRUNCATED, &[&column.name, "1"]));
                    }
                    value => value?,
                },
            };
        }
        self.generate(altered, &mut values)?;
        Ok(values.into())
    }

    /// `NOT NULL`, and the constraints of these names.
    fn must_hold_for(&mut self, table: &Opened, rows: &[Values], names: &[String]) -> Attempt<()> {
        let definition = &table.definition;
        for (at, column) in definition.columns.iter().enumerate().filter(|(_, column)| column.not_null) {
            if rows.iter().any(|row| row[at].is_null()) {
                return Err(self.error(&errors::HOLDS_NULL, &[&column.name, &table.schema.name]));
            }
        }
        for check in definition.checks.iter().filter(|check| names.contains(&check.name)) {
            rows.iter().try_for_each(|row| self.must_pass(&check.name, &check.condition, table, row))?;
        }
        let is_new = |name: &Option<String>| {
            self.settings.checks_foreign_keys && name.as_ref().is_some_and(|name| names.contains(name))
        };
        for key in Vec::from_iter(definition.foreign_keys.iter().filter(|key| is_new(&key.name))) {
            let link = self.link(table, key)?;
            let (parents, referenced) = match &link.parent {
                Some(parent) if parent.id != table.id => {
                    self.spend(self.store.table_weight(parent.id) as usize / 4)?;
                    (
                        self.store.latest_rows(parent.id).into_iter().map(|row| row.values).collect(),
                        link.referenced.clone(),
                    )
                }
                _ => (rows.to_vec(), key.referenced.iter().filter_map(|name| table.column(name)).collect()),
            };
            self.spend(self.store.table_weight(table.id) as usize / 2)?;
            let folded = |row: &Values, columns: &[usize]| {
                key_of(row, columns)
                    .map(|key| key.iter().map(|value| sort_key(self.engine, value)).collect::<Vec<_>>())
            };
            let known: BTreeSet<_> = parents.iter().filter_map(|row| folded(row, &referenced)).collect();
            if rows.iter().filter_map(|row| folded(row, &link.columns)).any(|key| !known.contains(&key)) {
                return Err(self.violation(&errors::NO_PARENT, &link));
            }
        }
        Ok(())
    }

    /// The views that read a table and are not among those `going` with it. A `refusal` is PostgreSQL's
    /// error; anything else that would change a view under its readers is not modelled.
    pub fn must_have_no_views(&self, table: &str, going: &[Opened], refusal: bool) -> Attempt<()> {
        let reads_it = |view: &&Opened| matches!(&view.definition.object, Object::View { reads, .. } if reads.iter().any(|name| name.eq_ignore_ascii_case(table)));
        match self
            .all_tables()?
            .iter()
            .filter(reads_it)
            .find(|view| going.iter().all(|other| other.id != view.id))
        {
            None => Ok(()),
            Some(_) if refusal => Err(self.error(&errors::HAS_DEPENDANTS, &[table])),
            Some(view) => Err(unsupported(&format!("ALTER/DROP TABLE {table}: VIEW {}", view.alias))),
        }
    }
}
