//! What stands after `ИЗ`: tables, joins, and the parts of tables that the DBMS locks.

use super::{
    ROW_WORK, Run,
    bind::{Op, Scope, ScopeTable, dotted, written},
};
use crate::{
    base::{Entity, EntityKind, LINE},
    in_memory::RecordSet,
    regions::{Reading, is_indexed},
    relations::Relation,
    values::cell,
    words::Word,
};
use txlab_store::managed::{Cell, Condition, Region, Row};
use txlab_syntax::query::{
    Expr, Field, Join, Name, Operator, OrderKey, Query, Select, Source, Statement, Table,
};
use txlab_vm::{Column, Value, VmResult, bsl::cost};

/// Past this many regions the DBMS would scan, and lock, the whole table.
const MAX_REGIONS: usize = 256;

/// In the description of a step.
const MAX_NAMED_TABLES: usize = 20;

/// The query that a source stands in.
#[derive(Clone, Copy)]
pub struct Around<'a> {
    pub select: &'a Select,
    pub order: &'a [OrderKey],
}

pub fn qualifiers(source: &Source) -> Vec<String> {
    match (&source.alias, &source.table) {
        (Some(alias), _) => vec![alias.key.clone()],
        (None, Table::Named(path, _)) => [dotted(path, |name| &name.key)]
            .into_iter()
            .chain(path.last().map(|name| name.key.clone()))
            .collect(),
        _ => Vec::new(),
    }
}

pub fn visit_sources<'a>(sources: &'a [Source], visit: &mut dyn FnMut(&'a Source)) {
    for source in sources {
        visit(source);
        source.joins.iter().for_each(|join| visit_sources(std::slice::from_ref(&join.source), visit));
    }
}

/// The tables of the base that a batch reads directly, for the timeline.
pub fn table_names(batch: &[Statement]) -> String {
    fn collect(query: &Query, names: &mut Vec<String>) {
        for select in &query.selects {
            visit_sources(&select.from, &mut |source| match &source.table {
                Table::Named(path, _)
                    if path.len() > 1
                        && names.len() < MAX_NAMED_TABLES
                        && !names.contains(&written(path)) =>
                {
                    names.push(written(path))
                }
                Table::Nested(nested) => collect(nested, names),
                _ => {}
            });
        }
    }
    let mut names = Vec::new();
    for statement in batch {
        if let Statement::Query(query) = statement {
            collect(query, &mut names);
        }
    }
    if names.is_empty() { "…".to_owned() } else { names.join(", ") }
}

/// The qualified fields of a subquery that belong to none of its own tables.
fn visit_outer_paths(query: &Query, visit: &mut dyn FnMut(&[Name])) {
    for select in &query.selects {
        let mut own = Vec::new();
        visit_sources(&select.from, &mut |source| own.extend(qualifiers(source)));
        Around { select, order: &query.order }.visit_paths(&mut |path| {
            if path.len() > 1 && !own.contains(&path[0].key) {
                visit(path);
            }
        });
    }
}

impl Around<'_> {
    /// Every field of its own tables that the query names, outside the arguments of virtual tables.
    pub fn visit_paths(self, visit: &mut dyn FnMut(&[Name])) {
        let Select { fields, filter, group, having, from, .. } = self.select;
        let mut pending: Vec<&Expr> =
            filter.iter().chain(group).chain(having).chain(self.order.iter().map(|key| &key.expr)).collect();
        pending.extend(
            fields
                .iter()
                .filter_map(|field| if let Field::Expr(expr, _) = field { Some(expr) } else { None }),
        );
        visit_sources(from, &mut |source| pending.extend(source.joins.iter().map(|join| &join.on)));
        while let Some(expr) = pending.pop() {
            match expr {
                Expr::Path(path) => visit(path),
                Expr::Member(inner, _)
                | Expr::Negate(inner)
                | Expr::Not(inner)
                | Expr::IsNull(inner)
                | Expr::Refs(inner, _)
                | Expr::Cast(inner, ..) => pending.push(inner),
                Expr::InQuery(inner, query) => {
                    pending.push(inner);
                    visit_outer_paths(query, visit);
                }
                Expr::And(items) | Expr::Or(items) | Expr::Tuple(items) | Expr::Call(_, items) => {
                    pending.extend(items)
                }
                Expr::Binary(_, left, right) | Expr::Like(left, right, _) => pending.extend([&**left, right]),
                Expr::InList(subject, items) => pending.extend(items.iter().chain([&**subject])),
                Expr::Case(branches, otherwise) => pending
                    .extend(branches.iter().flat_map(|(when, then)| [when, then]).chain([&**otherwise])),
                Expr::Aggregate { argument, .. } => pending.extend(argument.as_deref()),
                _ => {}
            }
        }
    }
}

impl<'a> Run<'a> {
    pub fn sources(&mut self, select: &Select, order: &[OrderKey]) -> VmResult<(Scope, Vec<Row>)> {
        let Some((first, others)) = select.from.split_first() else {
            return Ok((Scope::default(), vec![Row::from([])]));
        };
        let around = Around { select, order };
        let mut joined = self.source(first, around)?;
        for source in others {
            let right = self.source(source, around)?;
            joined = self.join(joined, right, None)?;
        }
        Ok(joined)
    }

    fn source(&mut self, source: &Source, around: Around) -> VmResult<(Scope, Vec<Row>)> {
        self.spend(self.text_work + self.temporary.0.len() / 4)?;
        let mut table = ScopeTable { qualifiers: qualifiers(source), ..ScopeTable::default() };
        let relation = match &source.table {
            Table::Nested(query) => self.query(query)?,
            Table::Parameter(name) => {
                let (columns, rows) = self.parameter_rows(name)?;
                let store =
                    |row: &[Value]| row.iter().map(|value| cell(value).unwrap_or(Cell::Undefined)).collect();
                self.with_line_numbers(Relation { columns, rows: rows.into_iter().map(store).collect() })
            }
            Table::Named(path, arguments) => self.named_table(path, arguments, &mut table, around)?,
        };
        self.spend((relation.rows.len() + 1) * (1 + relation.columns.len() / 4))?;
        table.columns = relation.columns;
        let mut joined = (Scope(vec![table]), relation.rows);
        for join in &source.joins {
            let right = self.source(&join.source, around)?;
            joined = self.join(joined, right, Some(join))?;
        }
        Ok(joined)
    }

    pub fn parameter_rows(&mut self, name: &Name) -> VmResult<(Vec<Column>, Vec<&'a [Value]>)> {
        let (heap, given) = (self.heap, self.parameter(name)?);
        let table = heap.get::<RecordSet>(given).map_or(given, |set| &set.records);
        self.spend(cost::size(heap, table) / 2 + self.parameters.len() / 4)?;
        let columns =
            heap.get::<txlab_vm::Table>(table).ok_or_else(|| self.wrong_parameter(name))?.columns.to_vec();
        Ok((columns, heap.rows(table)))
    }

    /// A tabular section in memory does not store its line numbers. Its columns are those of a section of the base.
    fn with_line_numbers(&self, mut relation: Relation) -> Relation {
        let is_its = |entity: &&Entity| {
            entity.kind == EntityKind::Section
                && entity
                    .line_columns
                    .iter()
                    .map(|column| &column.name)
                    .eq(relation.columns.iter().map(|column| &column.name))
        };
        if let Some(section) = self.base.entities.iter().find(is_its) {
            relation.columns.push(section.fields[LINE].clone());
            for (row, number) in relation.rows.iter_mut().zip(1..) {
                *row = row.iter().cloned().chain([Cell::integer(number)]).collect();
            }
        }
        relation
    }

    fn named_table(
        &mut self,
        path: &[Name],
        arguments: &[Option<Expr>],
        table: &mut ScopeTable,
        around: Around,
    ) -> VmResult<Relation> {
        let base = self.base;
        let entity = match path {
            [name] if Word::find(&name.key) == Some(Word::Constants) => return self.constants(),
            [name] => match self.temporary.0.iter().find(|(key, _)| *key == name.key) {
                Some((_, relation)) => return Ok(Relation::clone(relation)),
                None => None,
            },
            [kind, name] => base.by_parts(&kind.key, &name.key),
            [kind, name, part] => match base.by_parts(&kind.key, &name.key) {
                Some(register) if register.kind.is_register() => {
                    if let Some(relation) = self.virtual_table(register, part, arguments, table, around)? {
                        return Ok(relation);
                    }
                    None
                }
                owner => owner.and_then(|owner| base.section(owner, &part.key)),
            },
            _ => None,
        };
        let entity = entity
            .filter(|_| arguments.is_empty())
            .ok_or_else(|| self.mistake("Таблица не найдена", "Table not found", &written(path)))?;
        table.entity = Some(entity.table);
        let rows = self.scan(entity, &table.qualifiers, around.select.filter.iter().collect())?;
        Ok(Relation { columns: entity.fields.clone(), rows })
    }

    /// One row that has every constant.
    fn constants(&mut self) -> VmResult<Relation> {
        let (mut columns, mut row) = (Vec::new(), Vec::new());
        for entity in self.base.entities.iter().filter(|entity| entity.kind == EntityKind::Constant) {
            columns.push(Column {
                name: entity.name.clone(),
                alias: None,
                types: entity.fields[0].types.clone(),
            });
            row.extend(self.scan(entity, &[], Vec::new())?.iter().map(|stored| stored[0].clone()));
        }
        Ok(Relation { columns, rows: vec![row.into()] })
    }

    /// All the rows of a table. `conditions` only narrow what the DBMS locks.
    pub fn scan(
        &mut self,
        entity: &Entity,
        qualifiers: &[String],
        mut conditions: Vec<&Expr>,
    ) -> VmResult<Vec<Row>> {
        let rows = self.data.scan(self.sight, entity.table, &[]);
        self.spend(rows.len())?;
        if self.readings.is_none() {
            return Ok(rows);
        }
        let scope = Scope(vec![ScopeTable {
            qualifiers: qualifiers.to_vec(),
            columns: entity.fields.clone(),
            entity: None,
        }]);
        let mut regions = vec![Region::default()];
        while let Some(condition) = conditions.pop() {
            if let Expr::And(parts) = condition {
                conditions.extend(parts);
            } else if let Some((fields, options)) = self.pinned_fields(condition, &scope)
                && fields.iter().all(|&field| is_indexed(entity, field))
                && regions.len() * options.len() <= MAX_REGIONS
            {
                let narrow = |mut region: Region, option: &Vec<Cell>| {
                    fields.iter().zip(option).for_each(|(&field, wanted)| {
                        region.set(field as u16, Condition::Equal(wanted.clone()))
                    });
                    region
                };
                self.spend(regions.len() * options.len() * ROW_WORK)?;
                regions = regions
                    .iter()
                    .flat_map(|region| options.iter().map(|option| narrow(region.clone(), option)))
                    .collect();
            }
        }
        self.spend(regions.len() * ROW_WORK)?;
        let readings = regions.into_iter().map(|region| Reading {
            table: entity.table,
            region,
            for_update: self.for_update,
        });
        self.readings.get_or_insert_default().extend(readings);
        Ok(rows)
    }

    /// The fields that a condition ties to known values, and the values that they may have together.
    fn pinned_fields(&mut self, condition: &Expr, scope: &Scope) -> Option<(Vec<usize>, Vec<Vec<Cell>>)> {
        let term = self.bind(condition, scope).ok()?;
        let (mut fields, mut options) = (Vec::new(), Vec::new());
        for argument in &term.arguments {
            match &argument.op {
                Op::Column(field) => fields.push(*field),
                Op::Constant(wanted) => options.push(vec![wanted.clone()]),
                _ => return None,
            }
        }
        match term.op {
            Op::Binary(Operator::Equal) | Op::AnyOf if fields.len() == 1 => Some((fields, options)),
            Op::In(set) if options.is_empty() => Some((fields, set.iter().cloned().collect())),
            _ => None,
        }
    }

    /// With no `join`, every pair.
    fn join(
        &mut self,
        (mut scope, left): (Scope, Vec<Row>),
        (right_scope, right): (Scope, Vec<Row>),
        join: Option<&Join>,
    ) -> VmResult<(Scope, Vec<Row>)> {
        let (left_nulls, right_nulls) =
            (vec![Cell::Null; scope.width()], vec![Cell::Null; right_scope.width()]);
        scope.0.extend(right_scope.0);
        let width = scope.width();
        self.spend((left.len() + right.len() + 1).saturating_mul(width))?;
        let condition = join.map(|join| self.bind_condition(&join.on, &scope)).transpose()?;
        let (mut rows, mut matched) = (Vec::new(), vec![false; right.len()]);
        for left in &left {
            let before = rows.len();
            for (right, matched) in right.iter().zip(&mut matched) {
                let pair: Row = left.iter().chain(right.iter()).cloned().collect();
                let holds = condition
                    .as_ref()
                    .map_or(Ok(Cell::Bool(true)), |condition| self.evaluate(condition, &pair, &[]))?
                    .is_true();
                self.spend(if holds { width + ROW_WORK } else { 1 + width / 4 })?;
                if holds {
                    *matched = true;
                    rows.push(pair);
                }
            }
            if rows.len() == before && join.is_some_and(|join| join.keeps_left) {
                rows.push(left.iter().chain(&right_nulls).cloned().collect());
            }
        }
        if join.is_some_and(|join| join.keeps_right) {
            let unmatched = right.iter().zip(matched).filter(|(_, matched)| !matched);
            rows.extend(
                unmatched.map(|(right, _)| left_nulls.iter().chain(right.iter()).cloned().collect::<Row>()),
            );
        }
        Ok((scope, rows))
    }
}
