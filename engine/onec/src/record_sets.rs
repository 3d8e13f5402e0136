//! A register's record set: its filter, reading it and storing it.

use crate::{
    base::{ACTIVE, Entity, EntityKind, LINE, RECORD_TYPE, RECORDER},
    in_memory::{Object, Part, RecordSet, SetHistory, add_lines, stored_lines},
    infobase::Infobase,
    regions::{Filter, Reading, SPLITTER, Space, filter_region, filter_space, passes, region_of},
    relations::ordering_work,
    values::{Arguments, Bag, Handle, cell, value, weighing_work},
    words::Word,
};
use std::collections::BTreeSet;
use txlab_base::Message;
use txlab_explore::{trace::EventKind, world::FailureKind};
use txlab_store::managed::{Cell, Condition, Mode, Region, Row, Sight};
use txlab_vm::{Context, Host, Name, Platform, Reply, Stop, Value, VmResult, bsl::cost};

fn invalid(cx: &Context, entity: &Entity, kind: FailureKind, russian: &str, english: &str) -> Stop {
    Stop::raise(kind, format!("{} ({})", cx.locale.pick(russian, english), entity.full_name))
}

impl RecordSet {
    fn mark_saved(&self, cx: &mut Context, this: &Value, history: SetHistory) -> VmResult<()> {
        let saved = self.digest(cx)?;
        if let Some(set) = cx.heap.get_mut::<Self>(this) {
            (set.saved, set.history) =
                (saved, if set.history == SetHistory::Read { set.history } else { history });
        }
        Ok(())
    }

    fn filter(&self, cx: &Context, entity: &Entity) -> VmResult<Filter> {
        let used = |(field, item): (usize, &Value)| {
            let item = cx.heap.get::<Bag>(item).filter(|item| item.get(Word::Use) == true.into())?;
            let (types, given) = (&entity.fields[field].types, item.get(Word::Value));
            let given = cx.afford(types.conversion_work(&given)).then(|| types.convert(given, cx.locale))?;
            Some((field, cell(&given).unwrap_or(Cell::Undefined)))
        };
        let filter: Filter = self.filter.iter().enumerate().filter_map(used).collect();
        cx.charge(weighing_work(&filter))?;
        if entity.has_recorder && filter.is_empty() {
            return Err(no_recorder(cx, entity));
        }
        Ok(filter)
    }
}

fn no_recorder(cx: &Context, entity: &Entity) -> Stop {
    invalid(
        cx,
        entity,
        FailureKind::Database,
        "Не установлен отбор по регистратору",
        "The filter by recorder is not set",
    )
}

impl Infobase {
    /// The members of `Движения` or of `Отбор`.
    pub fn part_items(&self, cx: &mut Context, part: &Part) -> Vec<Value> {
        match cx.heap.get::<RecordSet>(&part.owner) {
            Some(set) => set.filter.clone(),
            None => self.register_records(cx, &part.owner),
        }
    }

    pub fn part_item(&self, cx: &mut Context, part: &Part, key: &str) -> Option<Value> {
        let entities = &self.base.entities;
        let position = match cx.heap.get::<RecordSet>(&part.owner) {
            Some(set) => entities[set.table].field(key),
            None => {
                let document = &entities[cx.heap.get::<Object>(&part.owner)?.table];
                document.registers.iter().position(|&register| entities[register].name.key() == key)
            }
        };
        self.part_items(cx, part).get(position?).cloned()
    }

    pub fn part_method(
        &self,
        cx: &mut Context,
        part: &Part,
        word: Word,
        name: &Name,
        arguments: Arguments,
    ) -> VmResult<Option<Reply>> {
        Ok(Some(match (part.word, word) {
            (Word::RegisterRecords, Word::Write) => {
                let sets = self.take_sets_to_write(cx, &part.owner, false);
                Reply::Prelude(
                    "__WriteSets",
                    vec![cx.heap.new_array(sets), true.into(), name.written().into()],
                )
            }
            (Word::Filter, Word::Reset) => {
                for item in self.part_items(cx, part) {
                    Bag::set(cx.heap, &item, Word::Use, false.into());
                }
                Value::Undefined.into()
            }
            (_, Word::Find) => self.part_item(cx, part, &arguments.key(cx, 0)?).unwrap_or_default().into(),
            (_, Word::Count | Word::Get) => {
                let items = self.part_items(cx, part);
                Reply::Forward(cx.heap.new_array(items))
            }
            _ => return Ok(None),
        }))
    }

    /// `None` for what a set does as any table does.
    pub fn record_set_method(
        &mut self,
        cx: &mut Context,
        this: &Value,
        word: Word,
        name: &Name,
        arguments: Arguments,
    ) -> VmResult<Option<Reply>> {
        let Some(set) = cx.heap.get::<RecordSet>(this).cloned() else { return Ok(None) };
        let base = self.base.clone();
        let entity = &base.entities[set.table];
        Ok(Some(match word {
            Word::Write => {
                let mode = match Handle::of(&arguments.get(0)) {
                    Some(Handle::Member(Word::ReplacementMode, Word::Append)) => false.into(),
                    Some(Handle::Member(Word::ReplacementMode, Word::Replace)) => true.into(),
                    // The other modes match records by recorder and line number there, and what they lock is not known.
                    Some(Handle::Member(Word::ReplacementMode, _)) if entity.has_recorder => {
                        return Err(Stop::unsupported(&format!(
                            "{}({}.{})",
                            name.written(),
                            Word::ReplacementMode.text(cx.locale),
                            self.peek(cx.heap, &arguments.get(0))
                        )));
                    }
                    Some(Handle::Member(Word::ReplacementMode, _)) => arguments.get(0),
                    _ => arguments.flag(cx, 0, true)?.into(),
                };
                Reply::Prelude("__Write", vec![this.clone(), mode, Value::Undefined, name.written().into()])
            }
            Word::Read => {
                let rows = self.read_records(cx, entity, &set.filter(cx, entity)?)?;
                cx.heap.clear_rows(&set.records);
                add_lines(cx.heap, entity, &set.records, &rows);
                set.mark_saved(cx, this, SetHistory::Read)?;
                Value::Undefined.into()
            }
            Word::AddReceipt | Word::AddExpense => {
                let direction = if word == Word::AddReceipt { Word::Receipt } else { Word::Expense };
                let mut row: Vec<_> = entity.empty_row().iter().map(value).collect();
                row[RECORD_TYPE] = Handle::Member(Word::AccumulationRecordType, direction).into();
                row.remove(LINE);
                cx.heap.add_row(&set.records, row).into()
            }
            Word::SetActive if entity.has_recorder => {
                let active = Cell::Bool(arguments.flag(cx, 0, true)?);
                let mut rows = stored_lines(cx.heap, entity, &set.records);
                rows.iter_mut().for_each(|row| row[ACTIVE] = active.clone());
                cx.heap.clear_rows(&set.records);
                add_lines(
                    cx.heap,
                    entity,
                    &set.records,
                    &rows.into_iter().map(Row::from).collect::<Vec<_>>(),
                );
                Value::Undefined.into()
            }
            Word::CheckFilling => Reply::Prelude("__CheckFilling", vec![this.clone()]),
            Word::Metadata => Value::from(Handle::Metadata(set.table)).into(),
            Word::Modified => (set.digest(cx)? != set.saved).into(),
            // No source says whether a write selects a set.
            Word::Selected if set.history == SetHistory::Written => {
                return Err(Stop::unsupported(name.written()));
            }
            Word::Selected => (set.history == SetHistory::Read).into(),
            _ => return Ok(None),
        }))
    }

    pub fn filtered(
        &self,
        cx: &Context,
        sight: Sight,
        entity: &Entity,
        filter: &Filter,
    ) -> VmResult<Vec<Row>> {
        let leading = filter
            .iter()
            .take(entity.key_length)
            .zip(0..)
            .take_while(|((field, _), position)| field == position);
        let prefix: Vec<_> = leading.map(|((_, wanted), _)| wanted.clone()).collect();
        let mut rows = self.data.scan(sight, entity.table, &prefix);
        cx.charge(rows.len().saturating_mul(
            2 + filter.iter().map(|(_, wanted)| wanted.text_bytes() / cost::COMPARED_BYTES).sum::<usize>(),
        ))?;
        rows.retain(|row| passes(filter, row));
        Ok(rows)
    }

    /// A set is read in a transaction, if only an implicit one, under a shared lock.
    pub fn read_records(&mut self, cx: &mut Context, entity: &Entity, filter: &Filter) -> VmResult<Vec<Row>> {
        let describe = |key| Message::new(key).with("table", entity.full_name.as_str());
        self.access(cx, &|| describe("onec-step-read-records"))?;
        let region = filter_region(filter);
        let stored = if entity.has_recorder { Region::default() } else { region.clone() };
        let mut locks =
            self.read_locks(cx, vec![Reading { table: entity.table, region: stored, for_update: false }]);
        if self.takes_managed_locks(cx.client) && !self.transaction(cx).automatic {
            locks.push(filter_space(entity).lock(region, Mode::Shared));
        }
        self.acquire(cx, locks)?;
        if !self.in_transaction(cx.client) {
            self.locks.release(cx.client);
        }
        let rows = self.filtered(cx, Sight::Session(cx.client), entity, filter)?;
        if let Some(event) = cx.emit(EventKind::Read, || describe("onec-event-read-records")) {
            event.rows = Some(self.describe_rows(entity, rows.iter()));
        }
        Ok(rows)
    }

    pub fn store_set(&mut self, cx: &mut Context, this: &Value, mode: Word) -> VmResult<()> {
        let Some(set) = cx.heap.get::<RecordSet>(this).cloned() else { return Ok(()) };
        let base = self.base.clone();
        let entity = &base.entities[set.table];
        let filter = set.filter(cx, entity)?;
        cx.charge(weighing_work(&cx.heap.rows(&set.records)))?;
        let mut new = stored_lines(cx.heap, entity, &set.records);
        if entity.has_recorder {
            let recorder = &filter[0].1;
            let document =
                recorder.as_ref().filter(|found| !found.is_empty()).and_then(|found| base.entity_of(found));
            if !document.is_some_and(|document| document.registers.contains(&entity.table)) {
                return Err(no_recorder(cx, entity));
            }
            new.iter_mut().for_each(|row| row[RECORDER] = recorder.clone());
        }
        self.check_records(cx, entity, &set, &filter, &new)?;
        self.write_step(cx, "onec-step-write", &entity.full_name)?;

        let sight = Sight::Session(cx.client);
        let takes_filter = mode == Word::Replace || entity.has_recorder;
        let mut old = if takes_filter { self.filtered(cx, sight, entity, &filter)? } else { Vec::new() };
        if mode == Word::Append && entity.has_recorder {
            new.iter_mut()
                .zip(old.len() as u64 + 1..)
                .for_each(|(row, line)| row[LINE] = Cell::integer(line));
            old.clear();
        }
        let mut new: Vec<Row> = new.into_iter().map(Row::from).collect();
        cx.charge(weighing_work(&old))?;
        // The filter is locked first, and stays locked while the write waits for its records.
        if takes_filter {
            let filtered = [(filter_space(entity), filter_region(&filter))];
            self.lock_for_write(cx, &filtered, &filtered)?;
        }
        if mode != Word::Replace || entity.has_recorder {
            let region = |row: &Row| (Space::of(entity), record_region(entity, &set, row, cx.client));
            let regions: Vec<_> = old.iter().chain(&new).map(region).collect();
            self.lock_for_write(cx, &regions, &regions)?;
        }
        if matches!(mode, Word::Merge | Word::Update | Word::Delete) {
            let stored = |row: &Row| self.data.get(sight, entity.table, &row[..entity.key_length]).cloned();
            old = new.iter().filter_map(stored).collect();
            new.retain(|row| mode == Word::Merge || mode == Word::Update && stored(row).is_some());
        }
        self.check_keys(cx, entity, &old, &new)?;

        for row in &old {
            self.put(cx, entity.table, &row[..entity.key_length], None)?;
        }
        for row in &new {
            self.put(cx, entity.table, &row[..entity.key_length], Some(row.clone()))?;
        }
        if mode == Word::Append {
            cx.heap.clear_rows(&set.records);
        }
        set.mark_saved(cx, this, SetHistory::Written)?;
        let describe = || {
            Message::new("onec-event-write-records")
                .with("table", entity.full_name.as_str())
                .with("count", new.len())
        };
        self.wrote(cx, entity, &new, &describe);
        Ok(())
    }

    fn check_records(
        &self,
        cx: &Context,
        entity: &Entity,
        set: &RecordSet,
        filter: &Filter,
        rows: &[Vec<Cell>],
    ) -> VmResult<()> {
        let (russian, english) = if set.locks_for_update && self.transaction(cx).automatic {
            (
                "Свойство БлокироватьДляИзменения недопустимо в автоматическом режиме блокировок",
                "LockForUpdate is not allowed in automatic lock mode",
            )
        } else if entity.period.is_some_and(|period| rows.iter().any(|row| row[period] == Cell::Date(0))) {
            ("Запись не верна! Период не может быть пустым!", "Invalid record! The period cannot be empty!")
        } else if !rows.iter().all(|row| passes(filter, row)) {
            (
                "Запись не верна! Значение поля не соответствует установленному отбору",
                "Invalid record! A field does not match the filter",
            )
        } else {
            return Ok(());
        };
        Err(invalid(cx, entity, FailureKind::Database, russian, english))
    }

    /// No two records of an information register share their period and dimensions.
    fn check_keys(&self, cx: &mut Context, entity: &Entity, old: &[Row], new: &[Row]) -> VmResult<()> {
        if entity.kind != EntityKind::Information {
            return Ok(());
        }
        let sight = Sight::Session(cx.client);
        let key =
            |row: &Row| -> Vec<Cell> { entity.lock_fields.iter().map(|&field| row[field].clone()).collect() };
        let stored = if entity.has_recorder {
            self.filtered(cx, sight, entity, &Vec::new())?
        } else {
            new.iter().filter_map(|row| self.data.get(sight, entity.table, &key(row)).cloned()).collect()
        };
        cx.charge(ordering_work(&stored) + ordering_work(new))?;
        let mut keys: BTreeSet<_> = stored.iter().map(key).collect();
        old.iter().for_each(|row| _ = keys.remove(&key(row)));
        if new.iter().all(|row| keys.insert(key(row))) {
            return Ok(());
        }
        let (russian, english) = (
            "Запись с такими ключевыми полями существует!",
            "A record with these key fields already exists!",
        );
        Err(invalid(cx, entity, FailureKind::Duplicate, russian, english))
    }
}

/// What writing one record locks. With split totals each session has totals of its own, so writers
/// do not meet; `БлокироватьДляИзменения` gives that up for the values written.
fn record_region(entity: &Entity, set: &RecordSet, row: &[Cell], session: usize) -> Region {
    if entity.kind == EntityKind::Accumulation && (set.locks_for_update || !entity.split_totals) {
        return region_of(row, entity.dimensions.clone());
    }
    let mut region = region_of(row, entity.lock_fields.iter().copied());
    if entity.split_totals {
        region.set(SPLITTER, Condition::Equal(Cell::integer(session as u64)));
    }
    region
}
