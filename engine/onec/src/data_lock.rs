//! `БлокировкаДанных` and its items.

use crate::{
    base::{EntityKind, RECORDER, is_named},
    in_memory::RecordSet,
    infobase::Infobase,
    regions::Space,
    relations::QueryResult,
    values::{Arguments, Bag, Handle, cell, value},
    words::Word,
};
use txlab_base::Message;
use txlab_explore::{
    trace::EventKind,
    world::{FailureKind, HaltKind},
};
use txlab_store::managed::{Cell, Condition, Lock, Mode, Region};
use txlab_vm::{Column, Context, Heap, Name, Platform, Reply, Stop, Table, Value, VmResult, bsl::cost};

/// What one lock counts for in the work budget, which also bounds the memory that locks take.
const LOCK_WORK: usize = 40;

#[derive(Debug, Clone, Hash)]
pub struct DataLock {
    pub items: Vec<Value>,
}

#[derive(Debug, Clone, Hash)]
pub struct LockItem {
    space: Value,
    mode: Value,
    source: Value,
    fields: Vec<(Name, FieldValue)>,
}

#[derive(Debug, Clone, Hash)]
enum FieldValue {
    Given(Value),
    /// A column of the data source.
    Column(Name),
}

impl LockItem {
    pub fn property(&self, word: Word) -> Value {
        match word {
            Word::LockSpace => &self.space,
            Word::Mode => &self.mode,
            _ => &self.source,
        }
        .clone()
    }

    pub fn set_property(&mut self, word: Word, given: Value) {
        *match word {
            Word::LockSpace => &mut self.space,
            Word::Mode => &mut self.mode,
            _ => &mut self.source,
        } = given;
    }

    pub fn method(
        cx: &mut Context,
        item: &Value,
        word: Word,
        arguments: Arguments,
    ) -> VmResult<Option<Reply>> {
        let given = match word {
            Word::SetValue => FieldValue::Given(arguments.get(1)),
            Word::UseFromDataSource => FieldValue::Column(arguments.name(cx, 1)?),
            _ => return Ok(None),
        };
        let field = arguments.name(cx, 0)?;
        cost::lookup(cx, &field, cx.heap.get::<Self>(item).map_or(0, |item| item.fields.len()))?;
        if let Some(Self { fields, .. }) = cx.heap.get_mut(item) {
            fields.retain(|(name, _)| *name != field);
            fields.push((field, given));
        }
        Ok(Some(Value::Undefined.into()))
    }
}

impl Infobase {
    pub fn data_lock_method(
        &mut self,
        cx: &mut Context,
        lock: &Value,
        word: Word,
        arguments: Arguments,
    ) -> VmResult<Option<Reply>> {
        Ok(Some(match word {
            Word::Add => {
                let mode = Handle::Member(Word::DataLockMode, Word::Exclusive).into();
                let item = cx.heap.add(LockItem {
                    space: arguments.get(0),
                    mode,
                    source: Value::Undefined,
                    fields: Vec::new(),
                });
                if let Some(DataLock { items }) = cx.heap.get_mut(lock) {
                    items.push(item.clone());
                }
                item.into()
            }
            Word::Lock => self.lock_data(cx, &items(cx.heap, lock)).map(|()| Value::Undefined)?.into(),
            Word::Count | Word::Get => Reply::Forward(cx.heap.new_array(items(cx.heap, lock))),
            _ => return Ok(None),
        }))
    }

    fn lock_data(&mut self, cx: &mut Context, items: &[Value]) -> VmResult<()> {
        let is_open = self.in_transaction(cx.client);
        if !is_open || self.transaction(cx).automatic {
            self.step(cx, false, &|| Message::new("onec-step-lock-data"))?;
            let text = cx.locale.pick(
                "Использование блокировки допустимо только внутри транзакции в режиме управляемых блокировок!",
                "Locks can only be used inside a transaction in managed lock mode!",
            );
            return Err(Stop::raise(
                if is_open { FailureKind::Database } else { FailureKind::NoTransaction },
                text,
            ));
        }
        let mut locks = Vec::new();
        for item in items {
            if let Some(item) = cx.heap.get::<LockItem>(item).cloned() {
                self.collect_locks(cx, &item, &mut locks)?;
            }
        }
        let had_failed = self.transaction(cx).failed;
        let taken = self.access(cx, &|| Message::new("onec-step-lock-data")).and_then(|()| {
            if !self.takes_managed_locks(cx.client) {
                cx.emit(EventKind::Lock, || Message::new("onec-event-lock-ignored"));
                return Ok(());
            }
            self.acquire(cx, locks.clone())?;
            cx.emit(EventKind::Lock, || self.describe_request(&locks));
            Ok(())
        });
        if let Err(Stop::Raise(error)) = &taken
            && matches!(error.kind, FailureKind::LockTimeout | FailureKind::Deadlock)
            && self.base.settings.lock_error_spares_transaction
        {
            self.session(cx).transaction.failed = had_failed;
        }
        taken
    }

    fn find_space(&self, name: &str) -> Option<Space> {
        if let Some(entity) = self.base.by_full_name(name) {
            return (entity.kind != EntityKind::Enum).then(|| Space::of(entity));
        }
        let (register, suffix) = name.trim().rsplit_once('.')?;
        let register = self.base.by_full_name(register).filter(|register| register.has_recorder)?;
        (Word::of_text(suffix) == Some(Word::RecordSet))
            .then(|| Space { record_sets: true, ..Space::of(register) })
    }

    /// One lock for the item, or one for each row of its data source.
    fn collect_locks(&self, cx: &mut Context, item: &LockItem, locks: &mut Vec<Lock>) -> VmResult<()> {
        let space_name = item.space.as_text().unwrap_or_default();
        cx.charge(
            cost::SMALL_OBJECT + space_name.len() + item.fields.len() + source_size(cx.heap, &item.source),
        )?;
        let space = self.find_space(space_name).ok_or_else(|| {
            cx.fault_about("Неверное имя пространства блокировок", "Invalid lock space name", space_name)
        })?;
        let mode = match Handle::of(&item.mode) {
            Some(Handle::Member(Word::DataLockMode, Word::Shared)) => Mode::Shared,
            Some(Handle::Member(Word::DataLockMode, _)) => Mode::Exclusive,
            _ => return Err(cx.fault("Неверный режим блокировки", "Invalid lock mode")),
        };
        let entity = &self.base.entities[space.table];
        let allowed = if space.record_sets { &[RECORDER][..] } else { &entity.lock_fields };
        let (columns, rows) = source_rows(cx.heap, &item.source).ok_or_else(|| {
            cx.fault("Неверный тип источника данных блокировки", "Invalid type of the lock's data source")
        })?;
        cx.charge(rows.len().saturating_mul(LOCK_WORK + item.fields.len()))?;
        let mut regions = vec![Region::default(); rows.len()];
        for (name, given) in &item.fields {
            let field =
                entity.field(name.key()).filter(|field| allowed.contains(field)).ok_or_else(|| {
                    cx.fault_about(
                        "У пространства блокировок нет такого поля",
                        "The lock space has no such field",
                        name.written(),
                    )
                })?;
            let column = match given {
                FieldValue::Given(_) => 0,
                FieldValue::Column(name) => {
                    cost::lookup(cx, name, columns.len())?;
                    columns.iter().position(|column| is_named(column, name.key())).ok_or_else(|| {
                        cx.fault_about(
                            "В источнике данных блокировки нет колонки",
                            "The lock's data source has no column",
                            name.written(),
                        )
                    })?
                }
            };
            for (region, row) in regions.iter_mut().zip(&rows) {
                let given = if let FieldValue::Given(given) = given { given } else { &row[column] };
                let condition = condition(cx.heap, given).ok_or_else(|| {
                    cx.fault_about(
                        "Неверный тип значения поля блокировки",
                        "Invalid type of a lock field's value",
                        name.written(),
                    )
                })?;
                // The documentation does not say whether this is an error, a lock of nothing or a lock of that value.
                if matches!(&condition, Condition::Equal(cell) if !is_of_type(cell, &entity.empty_cell(field)))
                {
                    let message = Message::new("onec-lock-value-type").with("field", name.written());
                    return Err(Stop::halt(HaltKind::Unsupported, message));
                }
                cx.charge(condition.text_bytes() / 8)?;
                region.set(field as u16, condition);
            }
        }
        locks.extend(regions.into_iter().map(|region| space.lock(region, mode)));
        Ok(())
    }
}

fn items(heap: &Heap, lock: &Value) -> Vec<Value> {
    heap.get::<DataLock>(lock).map(|lock| lock.items.clone()).unwrap_or_default()
}

fn source_size(heap: &Heap, source: &Value) -> usize {
    match heap.get(source) {
        Some(QueryResult { relation, .. }) => (relation.rows.len() + 1) * relation.columns.len(),
        None => cost::size(heap, heap.get::<RecordSet>(source).map_or(source, |set| &set.records)),
    }
}

/// With no source, there is one row of no columns.
fn source_rows(heap: &Heap, source: &Value) -> Option<(Vec<Column>, Vec<Vec<Value>>)> {
    if *source == Value::Undefined {
        return Some((Vec::new(), vec![Vec::new()]));
    }
    if let Some(QueryResult { relation, .. }) = heap.get(source) {
        let rows = relation.rows.iter().map(|row| row.iter().map(value).collect());
        return Some((relation.columns.clone(), rows.collect()));
    }
    let table = heap.get::<RecordSet>(source).map_or(source, |set| &set.records);
    let columns = heap.get::<Table>(table)?.columns.to_vec();
    Some((columns, heap.rows(table).into_iter().map(<[Value]>::to_vec).collect()))
}

/// `empty` is the field's empty value, which is `Undefined` if it has several types.
fn is_of_type(cell: &Cell, empty: &Cell) -> bool {
    match (cell, empty) {
        (Cell::Undefined | Cell::Null, _) | (_, Cell::Undefined) => true,
        (Cell::Ref(given), Cell::Ref(empty)) => given.table == empty.table,
        _ => std::mem::discriminant(cell) == std::mem::discriminant(empty),
    }
}

fn condition(heap: &Heap, given: &Value) -> Option<Condition> {
    let Some(range) = Bag::of(heap, given, Word::Range) else { return cell(given).map(Condition::Equal) };
    let end = |word| cell(&range.get(word)).map(|end| Some(end).filter(|end| *end != Cell::Undefined));
    Some(Condition::Range(end(Word::LeftBound)?, end(Word::RightBound)?))
}
