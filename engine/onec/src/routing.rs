//! Finds what kind of value the machine is asking about, and the operation that answers.

use crate::{
    base::{Entity, EntityKind},
    data_lock::{DataLock, LockItem},
    in_memory::{Extras, Object, Part, RecordManager, RecordSet},
    infobase::Infobase,
    members::{self, Class, Role, class_of_kind, plain_class},
    references::absent_field,
    reflection::Members,
    relations::{QueryResult, Selection, TemporaryTables},
    values::{Arguments, Bag, Handle, PARTIAL_ENUMERATIONS, cell, is_enumeration, reference, value},
    words::Word,
};
use std::cmp::Ordering;
use txlab_store::managed::Cell;
use txlab_vm::{Context, Heap, Name, Platform, Reply, Stop, Value, VmResult, bsl::cost};

/// What finding the platform's object and its member counts for in the work budget.
pub const ROUTING_WORK: usize = 10;
/// The same for comparing two moments.
pub const MOMENT_WORK: usize = 60;

impl Infobase {
    pub fn entity_in_memory(&self, heap: &Heap, value: &Value) -> Option<(&Entity, Word)> {
        let (table, role) = (heap.get::<Object>(value).map(|object| (object.table, Word::Object)))
            .or_else(|| heap.get::<RecordSet>(value).map(|set| (set.table, Word::RecordSet)))
            .or_else(|| {
                heap.get::<RecordManager>(value).map(|manager| (manager.table, Word::RecordManager))
            })?;
        Some((&self.base.entities[table], role))
    }

    /// The table of a value's members.
    pub fn class_of(&self, heap: &Heap, value: &Value) -> Option<&'static Class> {
        match Handle::of(value) {
            Some(Handle::Ref(reference)) => class_of_kind(self.base.entity_of(reference)?.kind, Role::Ref),
            Some(Handle::Manager(table)) => class_of_kind(self.base.entities[table].kind, Role::Manager),
            Some(Handle::Global(Word::Metadata)) => Some(&members::CONFIGURATION),
            Some(Handle::Global(word)) => class_of_kind(EntityKind::of_collection(word)?, Role::Collection),
            Some(Handle::MetadataCollection(_)) => Some(&members::METADATA_COLLECTION),
            Some(Handle::Metadata(_)) => Some(&members::METADATA_OBJECT),
            Some(Handle::Uuid(_)) => Some(&members::UUID),
            Some(Handle::Storage(_)) => Some(&members::VALUE_STORAGE),
            Some(Handle::Member(..)) => None,
            None => match self.entity_in_memory(heap, value) {
                Some((_, Word::RecordManager)) => Some(&members::RECORD_MANAGER),
                Some((entity, _)) => class_of_kind(entity.kind, Role::Module),
                None => plain_class(self.plain_kind(heap, value)?),
            },
        }
    }

    /// How many values it holds, which is what a method that is not metered is charged for.
    pub fn size(&self, heap: &Heap, value: &Value) -> usize {
        let lines = |lines: &Value| cost::size(heap, lines);
        (heap.get::<Object>(value).map(|object| object.sections.iter().map(lines).sum()))
            .or_else(|| heap.get::<RecordSet>(value).map(|set| lines(&set.records)))
            .or_else(|| heap.get::<QueryResult>(value).map(|result| result.relation.rows.len()))
            .or_else(|| heap.get::<DataLock>(value).map(|lock| lock.items.len()))
            .unwrap_or(0)
    }

    /// Runs an operation, and charges for what it has added to the base or has had to copy in it.
    pub fn charging_growth<T>(
        &mut self,
        cx: &mut Context,
        operation: impl FnOnce(&mut Self, &mut Context) -> VmResult<T>,
    ) -> VmResult<T> {
        let before = self.memory();
        let result = operation(self, cx);
        let units = (self.memory() - before) / cost::ALLOCATED_BYTES as u64;
        cx.work(ROUTING_WORK.saturating_add(units.try_into().unwrap_or(usize::MAX)));
        result
    }

    /// A property whose name comes from the base's metadata or from a query. The outer `None` means that
    /// the value has no properties of that sort.
    pub fn named_property(
        &mut self,
        cx: &mut Context,
        this: &Value,
        name: &Name,
    ) -> VmResult<Option<Option<Value>>> {
        let base = &self.base;
        let in_collection = |word| Some(base.find(EntityKind::of_collection(word)?, name.key())?.table);
        let handle = |found: Option<Handle>| Ok(Some(found.map(Value::from)));
        match Handle::of(this) {
            Some(Handle::Ref(reference)) => return self.reference_property(cx, reference, name).map(Some),
            Some(Handle::Manager(table)) => {
                return handle(base.entities[table].enum_value(name.key()).map(Handle::Ref));
            }
            Some(Handle::Global(Word::Metadata)) => return Ok(None),
            Some(Handle::Global(set)) if is_enumeration(set) => {
                let member = Word::of(name).and_then(|member| Handle::member(set, member));
                if member.is_none() && PARTIAL_ENUMERATIONS.contains(&set) {
                    return Err(Stop::unsupported(&format!("{}.{}", set.text(cx.locale), name.written())));
                }
                return handle(member);
            }
            Some(Handle::Global(collection)) => {
                return handle(in_collection(collection).map(Handle::Manager));
            }
            Some(Handle::MetadataCollection(collection)) => {
                return handle(in_collection(collection).map(Handle::Metadata));
            }
            Some(_) => return Ok(None),
            None => {}
        }
        Ok(Some(if let Some(object) = cx.heap.get::<Object>(this) {
            self.object_data(object, name)?
        } else if let Some(selection) = cx.heap.get::<Selection>(this) {
            match (selection.field(cx, name)?, selection.table) {
                (None, Some(table)) => absent_field(&base.entities[table], name)?,
                (found, _) => found,
            }
        } else if let Some(members) = cx.heap.get::<Members>(this) {
            members.find(cx, name)?
        } else if let Some(manager) = cx.heap.get::<RecordManager>(this) {
            base.entities[manager.table].field(name.key()).map(|field| value(&manager.cells[field]))
        } else if let Some(part) = cx.heap.get::<Part>(this).cloned() {
            self.part_item(cx, &part, name.key())
        } else {
            return Ok(None);
        }))
    }

    /// A property that the value's class declares. `None` if this one lacks it in the model.
    pub fn declared_property(&self, cx: &mut Context, this: &Value, word: Word) -> Option<Value> {
        match Handle::of(this) {
            Some(Handle::Metadata(table)) => {
                return self.metadata_property(cx, &self.base.entities[table], word);
            }
            Some(_) => return Some(Self::configuration_property(cx, word)),
            None => {}
        }
        if let Some(bag) = cx.heap.get::<Bag>(this) {
            return bag.field(word).cloned();
        }
        if let Some(item) = cx.heap.get::<LockItem>(this) {
            return Some(item.property(word));
        }
        match word {
            Word::Columns => {
                let columns = cx.heap.get::<QueryResult>(this)?.relation.columns.clone();
                Some(Members::of_columns(cx.heap, &columns))
            }
            Word::Write => Some(cx.heap.get::<RecordSet>(this)?.is_marked.into()),
            Word::LockForUpdate => Some(cx.heap.get::<RecordSet>(this)?.locks_for_update.into()),
            Word::Filter | Word::RegisterRecords => Some(cx.heap.add(Part { word, owner: this.clone() })),
            _ => Extras::property(cx.heap, this, word),
        }
    }

    pub fn compare_moments(&self, left: &Bag, right: &Bag) -> Ordering {
        let key = |moment: &Bag| {
            let date = cell(&moment.get(Word::Date)).filter(|date| matches!(date, Cell::Date(_)));
            let document = reference(&moment.get(Word::Ref));
            (date, document.map(|document| (document.table, self.identifiers.stored_digits(document.id))))
        };
        key(left).cmp(&key(right))
    }

    /// `None` if the value has no such method in this model.
    pub fn known_method(
        &mut self,
        cx: &mut Context,
        this: &Value,
        word: Word,
        name: &Name,
        arguments: Arguments,
    ) -> VmResult<Option<Reply>> {
        match Handle::of(this) {
            Some(Handle::Ref(reference)) => return self.reference_method(cx, reference, word),
            Some(Handle::Manager(table)) => return self.manager_method(cx, table, word, name, arguments),
            Some(Handle::Storage(id)) => return Ok(Some(self.stored_value(cx, id)?.into())),
            Some(other) => return self.metadata_method(cx, other, word, arguments),
            None => {}
        }
        match self.entity_in_memory(cx.heap, this) {
            Some((_, Word::Object)) => return self.object_method(cx, this, word, name, arguments),
            Some((_, Word::RecordSet)) => return self.record_set_method(cx, this, word, name, arguments),
            Some(_) => return self.record_manager_method(cx, this, word, name, arguments),
            None => {}
        }
        if cx.heap.get::<DataLock>(this).is_some() {
            return self.data_lock_method(cx, this, word, arguments);
        }
        if cx.heap.get::<LockItem>(this).is_some() {
            return LockItem::method(cx, this, word, arguments);
        }
        if let Some(members) = cx.heap.get::<Members>(this).cloned() {
            return members.method(cx, word, arguments);
        }
        if let Some(part) = cx.heap.get::<Part>(this).cloned() {
            return self.part_method(cx, &part, word, name, arguments);
        }
        let result = match cx.heap.get::<Bag>(this).cloned() {
            Some(bag) if bag.kind == Word::Query => self.query_method(cx, &bag, word, arguments)?,
            Some(bag) if bag.kind == Word::FilterItem && word == Word::Set => {
                let is_used = arguments.flag(cx, 1, true)?;
                Bag::set(cx.heap, this, Word::Value, arguments.get(0));
                Bag::set(cx.heap, this, Word::Use, is_used.into());
                Some(Value::Undefined)
            }
            Some(bag) if bag.kind == Word::ValueManager => {
                return self.value_manager_method(cx, this, &bag, word, name);
            }
            Some(bag) if bag.kind == Word::PointInTime && word == Word::Compare => {
                let other =
                    Bag::of(cx.heap, &arguments.get(0), bag.kind).ok_or_else(|| cx.wrong_argument(1))?;
                cx.work(MOMENT_WORK);
                Some(Value::Number((self.compare_moments(&bag, other) as i8).into()))
            }
            // With no exchange plans, a change has no recipients.
            Some(bag) if bag.kind == Word::Recipients && word == Word::Clear => Some(Value::Undefined),
            Some(bag) => self.external_method(cx, this, &bag, word, arguments)?,
            None => return self.result_method(cx, this, word, arguments),
        };
        Ok(result.map(Reply::Value))
    }

    pub fn plain_kind(&self, heap: &Heap, value: &Value) -> Option<Word> {
        let kinds = [
            (heap.get::<DataLock>(value).is_some(), Word::DataLock),
            (heap.get::<LockItem>(value).is_some(), Word::DataLockItem),
            (heap.get::<QueryResult>(value).is_some(), Word::QueryResult),
            (heap.get::<Selection>(value).is_some(), Word::QueryResultSelection),
            (heap.get::<TemporaryTables>(value).is_some(), Word::TempTablesManager),
            (heap.get::<Members>(value).is_some(), Word::MetadataObjectCollection),
        ];
        (kinds.into_iter().find(|(is_it, _)| *is_it).map(|(_, word)| word))
            .or_else(|| heap.get::<Bag>(value).map(|bag| bag.kind))
            .or_else(|| heap.get::<Part>(value).map(|part| part.word))
    }
}
