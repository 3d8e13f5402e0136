//! The managers: `Справочники.Товары` and its like.

use crate::{
    base::{CODE, DATE, DESCRIPTION, Entity, EntityKind, RECORDER, REF},
    in_memory::{RecordManager, RecordSet},
    infobase::Infobase,
    query::{Moment, balances, folded, slice},
    regions::{Filter, is_indexed, region_of},
    relations::{Relation, Selection, ordering_work},
    values::{Arguments, Handle, cell, value, weighing_work},
    words::Word,
};
use txlab_base::{Case, Message};
use txlab_explore::trace::EventKind;
use txlab_store::managed::{Cell, Row};
use txlab_vm::{
    Context, Name, Reply, Value, VmResult,
    bsl::{self, cost},
};

impl Infobase {
    pub fn manager_method(
        &mut self,
        cx: &mut Context,
        table: usize,
        word: Word,
        name: &Name,
        arguments: Arguments,
    ) -> VmResult<Option<Reply>> {
        use EntityKind::*;
        let base = self.base.clone();
        let entity = &base.entities[table];
        let result = match (entity.kind, word) {
            (Catalog, Word::CreateItem) | (Document, Word::CreateDocument) => {
                self.new_object(cx, entity, None)?
            }
            (Catalog | Document | Enum, Word::EmptyRef) => Handle::Ref(entity.reference(0)).into(),
            (Catalog | Document, Word::GetRef) => {
                let id = match Handle::of(&arguments.get(0)) {
                    Some(Handle::Uuid(id)) => id,
                    _ if arguments.get(0) == Value::Undefined => self.new_identifier(cx),
                    _ => return Err(cx.wrong_argument(1)),
                };
                Handle::Ref(entity.reference(id)).into()
            }
            (Catalog, Word::FindByCode) | (Document, Word::FindByNumber) => {
                self.find_object(cx, entity, CODE, &arguments.get(0), true)?
            }
            (Catalog, Word::FindByDescription) => {
                self.find_object(cx, entity, DESCRIPTION, &arguments.get(0), arguments.flag(cx, 1, false)?)?
            }
            (Catalog | Document, Word::FindByAttribute) => {
                let field = entity.field(&arguments.key(cx, 0)?).ok_or_else(|| cx.wrong_argument(1))?;
                self.find_object(cx, entity, field, &arguments.get(1), true)?
            }
            (Accumulation | Information, Word::CreateRecordSet) => RecordSet::create(cx, entity, &[]),
            (Information, Word::CreateRecordManager) if !entity.has_recorder => {
                cx.heap.add(RecordManager { table, cells: entity.empty_row(), selected: None })
            }
            (Constant, _) => return self.constant_method(cx, entity, word, name, arguments),
            (Enum, Word::IndexOf) => {
                let given = arguments.reference(cx, 0)?;
                Value::Number(if usize::from(given.table) == table { given.id as i64 - 1 } else { -1 }.into())
            }
            (Enum, Word::Count | Word::Get) => return Ok(Some(Reply::Forward(self.enum_values(cx, entity)))),
            (Accumulation | Information, Word::SelectByRecorder) if entity.has_recorder => {
                let rows =
                    self.read_table(cx, entity, &vec![(RECORDER, Cell::Ref(arguments.reference(cx, 0)?))])?;
                Selection::of_table(cx.heap, entity, rows)
            }
            (Catalog | Document | Accumulation | Information, Word::Select)
            | (Catalog, Word::SelectHierarchically) => self.select(cx, entity, arguments)?,
            (Accumulation, Word::Balance) => self.read_balances(cx, entity, arguments)?,
            (
                Information,
                Word::Get | Word::GetLast | Word::GetFirst | Word::SliceLast | Word::SliceFirst,
            ) => {
                return Ok(self.read_information(cx, entity, word, arguments)?.map(Reply::Value));
            }
            _ => return Ok(None),
        };
        Ok(Some(result.into()))
    }

    pub fn enum_values(&self, cx: &mut Context, entity: &Entity) -> Value {
        let ids = 1..=entity.values.len() as u64;
        cx.heap.new_array(ids.map(|id| Handle::Ref(entity.reference(id)).into()).collect())
    }

    fn table_step(&mut self, cx: &mut Context, entity: &Entity, filter: &Filter) -> VmResult<()> {
        cx.charge(entity.fields.len() + weighing_work(filter))?;
        let mut row = entity.empty_row();
        filter.iter().for_each(|(field, wanted)| row[*field] = wanted.clone());
        let region = region_of(
            &row,
            filter.iter().map(|(field, _)| *field).filter(|&field| is_indexed(entity, field)),
        );
        self.read_step(cx, entity.table, region, &|| {
            Message::new("onec-step-read").with("table", entity.full_name.as_str())
        })
    }

    fn report_read(&self, cx: &mut Context, entity: &Entity, rows: &[Row]) {
        let describe = || Message::new("onec-event-read").with("table", entity.full_name.as_str());
        if let Some(event) = cx.emit(EventKind::Read, describe) {
            event.rows = Some(self.describe_rows(entity, rows.iter()));
        }
    }

    /// A step that reads rows as a query would: with no managed lock.
    pub fn read_table(&mut self, cx: &mut Context, entity: &Entity, filter: &Filter) -> VmResult<Vec<Row>> {
        self.table_step(cx, entity, filter)?;
        let rows = self.filtered(cx, self.sight(cx.client), entity, filter)?;
        self.report_read(cx, entity, &rows);
        Ok(rows)
    }

    /// Texts match without regard to case, and unless `is_exact`, by their beginning.
    fn find_object(
        &mut self,
        cx: &mut Context,
        entity: &Entity,
        field: usize,
        wanted: &Value,
        is_exact: bool,
    ) -> VmResult<Value> {
        let types = &entity.fields[field].types;
        cx.charge(types.conversion_work(wanted) + wanted.as_text().map_or(0, str::len))?;
        // A code that is too long must not find the object that has its beginning.
        let uncut = wanted.as_text().filter(|_| field == CODE).map(Cell::text);
        let wanted = uncut
            .or_else(|| cell(&types.convert(wanted.clone(), cx.locale)))
            .ok_or_else(|| cx.wrong_argument(1))?;
        self.table_step(cx, entity, &vec![(field, wanted.clone())])?;
        let lower = |text: &str| text.trim_end().lower();
        let start = if let Cell::Text(text) = &wanted { lower(text) } else { String::new() };
        let matches = |row: &&Row| match &row[field] {
            found if *found == wanted => true,
            Cell::Text(found) if !start.is_empty() && is_exact => lower(found) == start,
            Cell::Text(found) if !start.is_empty() => lower(found).starts_with(&start),
            _ => false,
        };
        let rows = self.filtered(cx, self.sight(cx.client), entity, &Vec::new())?;
        cx.charge(rows.iter().map(|row| 2 + row[field].text_bytes() / 2).sum())?;
        let found = rows.iter().find(matches).cloned();
        self.report_read(cx, entity, found.as_slice());
        Ok(found.map_or(Handle::Ref(entity.reference(0)).into(), |row| value(&row[REF])))
    }

    /// A filter given as a structure.
    fn filter_argument(
        &self,
        cx: &Context,
        entity: &Entity,
        arguments: Arguments,
        index: usize,
    ) -> VmResult<Filter> {
        let given = arguments.get(index);
        if given == Value::Undefined {
            return Ok(Vec::new());
        }
        let fields = cx.heap.structure(&given).ok_or_else(|| cx.wrong_argument(index + 1))?;
        let item = |(name, wanted): &(Name, Value)| {
            entity.field(name.key()).zip(cell(wanted)).ok_or_else(|| cx.wrong_argument(index + 1))
        };
        fields.iter().map(item).collect()
    }

    fn select(&mut self, cx: &mut Context, entity: &Entity, arguments: Arguments) -> VmResult<Value> {
        let date = if entity.kind == EntityKind::Document { Some(DATE) } else { entity.period };
        let filter_index = if entity.kind == EntityKind::Information && date.is_none() { 0 } else { 2 };
        let order = arguments.key(cx, filter_index + 1)?;
        let mut order = order.split_whitespace();
        let sorted_by =
            order.next().map(|name| entity.field(name).ok_or_else(|| cx.wrong_argument(filter_index + 2)));
        let sorted_by = sorted_by.transpose()?;
        let bound = |index| {
            if date.is_some() { Moment::argument(cx, arguments, index) } else { Ok(Moment::default()) }
        };
        let (from, to) = (bound(0)?, bound(1)?);
        let mut rows =
            self.read_table(cx, entity, &self.filter_argument(cx, entity, arguments, filter_index)?)?;
        if let Some(date) = date {
            rows.retain(|row| {
                from.is_before(&row[date], &row[REF]) && to.is_after(&row[date], &row[REF], true)
            });
        }
        if let Some(field) = sorted_by {
            cx.charge(ordering_work(rows.iter().map(|row| &row[field..=field])).saturating_mul(2))?;
            rows.sort_by_cached_key(|row| folded(&row[field]));
            if order.next().is_some_and(|direction| bsl::DESCENDING.is(direction)) {
                rows.reverse();
            }
        }
        Ok(Selection::of_table(cx.heap, entity, rows))
    }

    fn read_balances(&mut self, cx: &mut Context, entity: &Entity, arguments: Arguments) -> VmResult<Value> {
        let moment = Moment::argument(cx, arguments, 0)?;
        let listed = |index: usize, all: std::ops::Range<usize>| -> VmResult<Vec<usize>> {
            let list = arguments.key(cx, index)?;
            let find = |name: &str| {
                entity
                    .field(name.trim())
                    .filter(|field| all.contains(field))
                    .ok_or_else(|| cx.wrong_argument(index + 1))
            };
            if list.is_empty() { Ok(all.clone().collect()) } else { list.split(',').map(find).collect() }
        };
        let (dimensions, resources) =
            (listed(2, entity.dimensions.clone())?, listed(3, entity.resources.clone())?);
        let records = self.read_table(cx, entity, &self.filter_argument(cx, entity, arguments, 1)?)?;
        cost::reserve(cx, records.len().saturating_mul(dimensions.len() + resources.len()))?;
        cx.charge(ordering_work(&records).saturating_mul(1 + dimensions.len() / entity.fields.len()))?;
        let rows = balances(entity, &records, moment, &dimensions, &resources, cx.locale)?;
        let columns =
            dimensions.iter().chain(&resources).map(|&field| entity.fields[field].clone()).collect();
        Relation { columns, rows }.unload(cx)
    }

    fn read_information(
        &mut self,
        cx: &mut Context,
        entity: &Entity,
        word: Word,
        arguments: Arguments,
    ) -> VmResult<Option<Value>> {
        let rows = match entity.period {
            None if word != Word::Get => return Ok(None),
            None => self.read_table(cx, entity, &self.filter_argument(cx, entity, arguments, 0)?)?,
            Some(period) => {
                let moment = Moment::argument(cx, arguments, 0)?;
                let mut records =
                    self.read_table(cx, entity, &self.filter_argument(cx, entity, arguments, 1)?)?;
                records.retain(|row| word != Word::Get || moment.is_before(&row[period], &Cell::Null));
                cx.charge(ordering_work(&records))?;
                slice(entity, records, moment, !matches!(word, Word::SliceFirst | Word::GetFirst))
            }
        };
        if matches!(word, Word::SliceLast | Word::SliceFirst) {
            return Ok(Some(Relation { columns: entity.fields.clone(), rows }.unload(cx)?));
        }
        let row = rows.first().map_or_else(|| entity.empty_row(), |row| row.to_vec());
        let resource = |field: usize| (entity.fields[field].name.clone(), value(&row[field]));
        Ok(Some(cx.heap.new_structure(entity.resources.clone().map(resource).collect())))
    }
}
