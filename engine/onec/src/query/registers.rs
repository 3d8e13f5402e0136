//! The virtual tables of registers: balances, turnovers and slices.

use super::{
    ROW_WORK, Run,
    bind::{Scope, ScopeTable},
    functions::period_start,
    overflow,
    sources::Around,
};
use crate::{
    base::{ACTIVE, Entity, EntityKind, RECORD_TYPE, RECORDER, is_named},
    relations::Relation,
    values::{Arguments, Bag, Handle, cell, value},
    words::Word,
};
use rust_decimal::Decimal;
use std::collections::BTreeMap;
use txlab_store::managed::{Cell, Row};
use txlab_syntax::query::{self, Expr, Field};
use txlab_vm::{Column, Context, Heap, Locale, Name, Stop, Value, VmResult};

/// A date, a `МоментВремени` or a `Граница`. By default it sets no limit.
#[derive(Debug, Clone, Default)]
pub struct Moment {
    date: Option<Cell>,
    document: Option<Cell>,
    is_included: Option<bool>,
}

impl Moment {
    fn of(heap: &Heap, given: &Value) -> Option<Self> {
        let boundary = Bag::of(heap, given, Word::Boundary);
        let is_included = boundary.map(|boundary| {
            !matches!(Handle::of(&boundary.get(Word::BoundaryType)), Some(Handle::Member(_, Word::Excluding)))
        });
        let given = boundary.map_or_else(|| given.clone(), |boundary| boundary.get(Word::Value));
        let point = Bag::of(heap, &given, Word::PointInTime);
        let document = point
            .and_then(|point| cell(&point.get(Word::Ref)))
            .filter(|document| document.as_ref().is_some());
        match cell(&point.map_or(given, |point| point.get(Word::Date)))? {
            Cell::Undefined | Cell::Date(0) => Some(Self::default()),
            date @ Cell::Date(_) => Some(Self { date: Some(date), document, is_included }),
            _ => None,
        }
    }

    pub fn argument(cx: &Context, arguments: Arguments, index: usize) -> VmResult<Self> {
        Self::of(cx.heap, &arguments.get(index)).ok_or_else(|| cx.wrong_argument(index + 1))
    }

    /// Whether a record comes before this end of an interval. Other documents of the same second
    /// count as earlier, since on a virtual clock nearly all of them share one.
    pub fn is_after(&self, period: &Cell, recorder: &Cell, includes_by_default: bool) -> bool {
        self.date.as_ref().is_none_or(|date| {
            let is_earlier = self.document.as_ref().is_some_and(|document| document != recorder);
            period < date
                || (period == date && (is_earlier || self.is_included.unwrap_or(includes_by_default)))
        })
    }

    /// Whether a record comes after this start of an interval.
    pub fn is_before(&self, period: &Cell, recorder: &Cell) -> bool {
        self.date.is_none()
            || !Self { is_included: self.is_included.map(|is| !is), ..self.clone() }
                .is_after(period, recorder, false)
    }
}

/// A column of a virtual table that sums a resource: its suffix, and the factor of a record.
type Measure<'a> = (Word, &'a dyn Fn(&Row) -> i8);

fn direction(record: &Row) -> i8 {
    if matches!(Handle::of(&value(&record[RECORD_TYPE])), Some(Handle::Member(_, Word::Expense))) {
        -1
    } else {
        1
    }
}

/// Rows of the dimensions, then each measure of each resource. Rows that sum to nothing are left out.
fn sums(
    records: &[Row],
    dimensions: &[usize],
    resources: &[usize],
    measures: &[Measure],
    locale: Locale,
) -> VmResult<Vec<Row>> {
    let (mut positions, mut totals) = (BTreeMap::new(), Vec::new());
    for record in records.iter().filter(|record| record[ACTIVE].is_true()) {
        let key: Vec<_> = dimensions.iter().map(|&field| record[field].clone()).collect();
        let position = *positions.entry(key).or_insert(totals.len());
        totals.resize_with(totals.len().max(position + 1), || {
            vec![Decimal::ZERO; resources.len() * measures.len()]
        });
        let columns =
            resources.iter().flat_map(|&field| measures.iter().map(move |(_, factor)| (field, factor)));
        for (total, (field, factor)) in totals[position].iter_mut().zip(columns) {
            let amount = record[field].as_number().unwrap_or_default() * Decimal::from(factor(record));
            *total = total.checked_add(amount).ok_or_else(|| overflow(locale))?;
        }
    }
    let rows =
        positions.into_iter().filter(|(_, position)| totals[*position].iter().any(|total| !total.is_zero()));
    let row = |(key, position): (Vec<Cell>, usize)| {
        key.into_iter().chain(totals[position].iter().map(|total| Cell::Number(total.normalize()))).collect()
    };
    Ok(rows.map(row).collect())
}

fn period<'r>(entity: &Entity, record: &'r Row) -> &'r Cell {
    entity.period.map_or(&Cell::Null, |period| &record[period])
}

pub fn balances(
    entity: &Entity,
    records: &[Row],
    moment: Moment,
    dimensions: &[usize],
    resources: &[usize],
    locale: Locale,
) -> VmResult<Vec<Row>> {
    let factor = |record: &Row| {
        direction(record) * i8::from(moment.is_after(period(entity, record), &record[RECORDER], false))
    };
    sums(records, dimensions, resources, &[(Word::Balance, &factor)], locale)
}

/// For each set of dimensions, the last record up to the moment, or the first one from it.
pub fn slice(entity: &Entity, mut records: Vec<Row>, moment: Moment, is_last: bool) -> Vec<Row> {
    records.retain(|record| {
        let (period, recorder) = (period(entity, record), &record[RECORDER]);
        let is_active = !entity.has_recorder || record[ACTIVE].is_true();
        is_active
            && if is_last {
                moment.is_after(period, recorder, true)
            } else {
                moment.is_before(period, recorder)
            }
    });
    let mut chosen = BTreeMap::new();
    for (position, record) in records.iter().enumerate() {
        let best: &mut usize = chosen.entry(record[entity.dimensions.clone()].to_vec()).or_insert(position);
        if (period(entity, record) >= period(entity, &records[*best])) == is_last {
            *best = position;
        }
    }
    chosen.into_values().map(|position| records[position].clone()).collect()
}

impl Run<'_> {
    /// `None` if the register has no such table.
    pub fn virtual_table(
        &mut self,
        entity: &Entity,
        name: &query::Name,
        arguments: &[Option<Expr>],
        table: &ScopeTable,
        around: Around,
    ) -> VmResult<Option<Relation>> {
        let (word, condition_index) = match (entity.kind, Word::find(&name.key)) {
            (EntityKind::Accumulation, Some(word @ Word::Balance)) => (word, 1),
            (EntityKind::Accumulation, Some(word @ Word::Turnovers)) => (word, 3),
            (EntityKind::Accumulation, Some(word @ Word::BalanceAndTurnovers)) => (word, 4),
            (EntityKind::Information, Some(word @ (Word::SliceLast | Word::SliceFirst)))
                if entity.period.is_some() =>
            {
                (word, 1)
            }
            _ => return Ok(None),
        };
        let argument = |index: usize| arguments.get(index).and_then(Option::as_ref);
        if arguments.len() > condition_index + 1 {
            return Err(self.wrong_operands(&name.text));
        }
        let periodicity = match argument(2) {
            Some(Expr::Path(path))
                if condition_index > 2 && Word::find(&path[0].key) != Some(Word::Period) =>
            {
                let is_modelled = |&unit: &Word| {
                    word == Word::Turnovers && (unit == Word::Recorder || period_start(unit).is_some())
                };
                let unsupported = || Stop::unsupported(&format!("{}(, , {})", name.text, path[0].text));
                Some(Word::find(&path[0].key).filter(is_modelled).ok_or_else(unsupported)?)
            }
            _ => None,
        };
        let condition = argument(condition_index);
        let mut records = self.scan(
            entity,
            &table.qualifiers,
            condition.into_iter().chain(&around.select.filter).collect(),
        )?;
        if let Some(condition) = condition {
            let scope = Scope(vec![ScopeTable { columns: entity.fields.clone(), ..ScopeTable::default() }]);
            records = self.filter(records, condition, &scope)?;
        }
        self.spend(4 * self.text_work)?;
        self.spend_on_ordering(records.iter().map(|record| &record[entity.dimensions.clone()]))?;
        let first = self.moment(argument(0), name)?;
        if entity.kind == EntityKind::Information {
            let rows = slice(entity, records, first, word == Word::SliceLast);
            return Ok(Some(Relation { columns: entity.fields.clone(), rows }));
        }
        let last = if word == Word::Balance { Moment::default() } else { self.moment(argument(1), name)? };
        let (mut dimensions, mut interval) = (used_dimensions(entity, table, around), [first, last]);
        if let Some((unit, field)) = periodicity.zip(entity.period) {
            self.spend(records.len() * (ROW_WORK + entity.fields.len() / 4))?;
            let [first, last] = std::mem::take(&mut interval);
            records.retain(|record| {
                first.is_before(&record[field], &record[RECORDER])
                    && last.is_after(&record[field], &record[RECORDER], true)
            });
            dimensions.splice(..0, [field].into_iter().chain((unit == Word::Recorder).then_some(RECORDER)));
            for record in &mut records {
                if let (Some(start), Cell::Date(date)) = (period_start(unit), &record[field]) {
                    let mut cells = record.to_vec();
                    cells[field] = Cell::Date(start(*date));
                    *record = cells.into();
                }
            }
        }
        self.summed_table(entity, word, &records, interval, &dimensions).map(Some)
    }

    fn summed_table(
        &mut self,
        entity: &Entity,
        word: Word,
        records: &[Row],
        [first, last]: [Moment; 2],
        dimensions: &[usize],
    ) -> VmResult<Relation> {
        let has_begun = |record: &Row| first.is_before(period(entity, record), &record[RECORDER]);
        let is_by_end = |record: &Row| last.is_after(period(entity, record), &record[RECORDER], true);
        let turnover = |record: &Row| direction(record) * i8::from(has_begun(record) && is_by_end(record));
        let measures: [Measure; 6] = [
            (Word::Balance, &|record| {
                direction(record) * i8::from(first.is_after(period(entity, record), &record[RECORDER], false))
            }),
            (Word::Turnover, &turnover),
            (Word::Receipt, &|record| i8::from(turnover(record) > 0)),
            (Word::Expense, &|record| i8::from(turnover(record) < 0)),
            (Word::OpeningBalance, &|record| direction(record) * i8::from(!has_begun(record))),
            (Word::ClosingBalance, &|record| direction(record) * i8::from(is_by_end(record))),
        ];
        let measures = match word {
            Word::Balance => &measures[..1],
            Word::Turnovers => &measures[1..4],
            _ => &measures[1..],
        };
        let resources: Vec<_> = entity.resources.clone().collect();
        self.spend((records.len() + 8) * resources.len() * measures.len())?;
        let mut columns: Vec<_> = dimensions.iter().map(|&field| entity.fields[field].clone()).collect();
        for resource in &entity.fields[entity.resources.clone()] {
            columns.extend(measures.iter().map(|(suffix, _)| {
                let name = |locale| Name::new(&[resource.name.written(), suffix.text(locale)].concat());
                let alias = Some(name(self.locale.pick(Locale::En, Locale::Ru)));
                Column { name: name(self.locale), alias, types: resource.types.clone() }
            }));
        }
        Ok(Relation { columns, rows: sums(records, dimensions, &resources, measures, self.locale)? })
    }

    fn moment(&mut self, argument: Option<&Expr>, table: &query::Name) -> VmResult<Moment> {
        let given = match argument {
            None => Value::Undefined,
            Some(Expr::Parameter(name)) => self.parameter(name)?.clone(),
            Some(expr) => value(&self.constant(expr)?),
        };
        Moment::of(self.heap, &given).ok_or_else(|| self.wrong_operands(&table.text))
    }
}

/// The platform sums over the dimensions that the query does not name.
fn used_dimensions(entity: &Entity, table: &ScopeTable, around: Around) -> Vec<usize> {
    let takes_all = |field: &Field| matches!(field, Field::All(only) if only.as_ref().is_none_or(|name| table.qualifiers.contains(&name.key)));
    let mut is_used = vec![around.select.fields.iter().any(takes_all); entity.fields.len()];
    let mut others = Vec::new();
    super::sources::visit_sources(&around.select.from, &mut |source| {
        others.extend(super::sources::qualifiers(source))
    });
    around.visit_paths(&mut |path| {
        let name = match table.qualifier_length(path) {
            Some(length) => &path[length],
            None if path.len() > 1 && others.contains(&path[0].key) => return,
            None => &path[0],
        };
        entity
            .dimensions
            .clone()
            .for_each(|field| is_used[field] |= is_named(&entity.fields[field], &name.key));
    });
    entity.dimensions.clone().filter(|&field| is_used[field]).collect()
}
