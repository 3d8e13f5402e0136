//! Routes the machine's questions to the platform's objects.

use super::{
    base::{Entity, EntityKind, VERSION},
    data_lock::{DataLock, LockItem},
    external, globals,
    infobase::Infobase,
    objects::{Object, Part},
    query::{self, QueryResult, Selection, TemporaryTables},
    record_managers::RecordManager,
    record_sets::RecordSet,
    references::absent_field,
    reflection::Members,
    values::{
        Arguments, Bag, Handle, PARTIAL_ENUMERATIONS, cell, is_enumeration, plain_type, reference, value,
    },
    words::Word,
    writing::PRIMITIVES,
};
use std::ops::RangeInclusive;
use txlab_vm::{Context, Heap, Host, Locale, Name, Reply, Stop, Type, Value, VmResult, bsl};

/// The types that belong to no metadata object, but for the external ones and the enumerations.
const PLAIN_TYPES: &[Word] = {
    use Word::*;
    &[
        UUID,
        DataLock,
        DataLockItem,
        Range,
        Query,
        QueryResult,
        QueryResultSelection,
        TempTablesManager,
        PointInTime,
        Boundary,
        MetadataObject,
    ]
};

const OBJECT_METHODS: &[Word] = {
    use Word::*;
    &[
        Write,
        Read,
        Delete,
        IsNew,
        Modified,
        Lock,
        Unlock,
        IsLocked,
        Fill,
        CheckFilling,
        Copy,
        Metadata,
        SetDeletionMark,
        SetNewObjectRef,
        GetNewObjectRef,
        SetNewCode,
        SetNewNumber,
        PointInTime,
    ]
};

/// Methods of references, objects and queries that are not modelled. Any other unknown name there is a mistake.
const OTHER_METHODS: &str = "получитьформу getform получитьмакет gettemplate полноенаименование fulldescr полныйкод fullcode \
    принадлежитэлементу belongstoitem уровень level установитьвремя settime найтипараметры findparameters \
    выполнитьпакетспромежуточнымиданными executebatchwithintermediatedata";

impl Infobase {
    fn entity_in_memory(&self, heap: &Heap, value: &Value) -> Option<(&Entity, Word)> {
        let (table, role) = (heap.get::<Object>(value).map(|object| (object.table, Word::Object)))
            .or_else(|| heap.get::<RecordSet>(value).map(|set| (set.table, Word::RecordSet)))
            .or_else(|| {
                heap.get::<RecordManager>(value).map(|manager| (manager.table, Word::RecordManager))
            })?;
        Some((&self.base.entities[table], role))
    }

    fn handle_property(&mut self, cx: &mut Context, handle: Handle, name: &Name) -> VmResult<Option<Value>> {
        let base = &self.base;
        let in_collection = |word| {
            EntityKind::of_collection(word)
                .and_then(|kind| base.find(kind, name.key()))
                .map(|entity| entity.table)
        };
        let found = match handle {
            Handle::Ref(reference) => return self.reference_property(cx, reference, name),
            Handle::Manager(table) => base.entities[table].enum_value(name.key()).map(Handle::Ref),
            Handle::Global(Word::Metadata) => return Self::configuration_property(cx, name).map(Some),
            Handle::Global(set) if is_enumeration(set) => {
                let member = Word::of(name).and_then(|member| Handle::member(set, member));
                if member.is_none() && PARTIAL_ENUMERATIONS.contains(&set) {
                    return Err(Stop::unsupported(&format!("{}.{}", set.text(cx.locale), name.written())));
                }
                member
            }
            Handle::Global(collection) => in_collection(collection).map(Handle::Manager),
            Handle::MetadataCollection(collection) => in_collection(collection).map(Handle::Metadata),
            Handle::Metadata(table) => {
                return self.metadata_property(cx, &base.entities[table], name).map(Some);
            }
            Handle::Member(..) | Handle::Uuid(_) => None,
        };
        Ok(found.map(Value::from))
    }

    /// `None` if the value has no such method in this model.
    fn known_method(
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
                let [own, other] =
                    [&bag, other].map(|point| [Word::Date, Word::Ref].map(|part| cell(&point.get(part))));
                Some(Value::Number((own.cmp(&other) as i8).into()))
            }
            // With no exchange plans, a change has no recipients.
            Some(bag) if bag.kind == Word::Recipients && word == Word::Clear => Some(Value::Undefined),
            Some(bag) => self.external_method(cx, this, &bag, word, arguments)?,
            None => return self.result_method(cx, this, word, arguments),
        };
        Ok(result.map(Reply::Value))
    }

    fn plain_kind(&self, heap: &Heap, value: &Value) -> Option<Word> {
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

impl Host for Infobase {
    fn locale(&self) -> Locale {
        self.base.settings.locale
    }

    fn prelude(&self) -> &'static str {
        include_str!("prelude.bsl")
    }

    fn function(&self, name: &Name) -> Option<RangeInclusive<usize>> {
        if PRIMITIVES.contains(&name.key()) { Some(1..=3) } else { globals::argument_count(Word::of(name)?) }
    }

    fn call(&mut self, cx: &mut Context, name: &Name, arguments: &[Value]) -> VmResult<Reply> {
        let result = if name.key().starts_with('_') {
            self.write_primitive(cx, name.key(), Arguments(arguments))
        } else {
            let word = Word::of(name).ok_or_else(|| Stop::unsupported(name.written()))?;
            self.global_method(cx, word, Arguments(arguments))
                .map_err(|stop| cx.in_method(name.written(), stop))
        };
        result.map(Reply::Value)
    }

    fn global(&self, name: &Name) -> Option<Value> {
        Handle::global(Word::of(name)?).map(Value::from)
    }

    fn owner_has_property(&self, owner: &str, name: &Name) -> bool {
        let Some(entity) = self.base.by_full_name(owner) else { return false };
        let is_data =
            || entity.field(name.key()).is_some() || self.base.section(entity, name.key()).is_some();
        match Word::of(name) {
            _ if entity.kind.is_object() && is_data() => true,
            Some(Word::DataExchange | Word::AdditionalProperties) => true,
            Some(Word::RegisterRecords) => entity.kind == EntityKind::Document,
            Some(Word::IsFolder | Word::Predefined) => entity.kind == EntityKind::Catalog,
            // «Запись» is `Write` too, and is the usual name of a variable.
            Some(Word::Write) => entity.kind.is_register() && matches!(name.key(), "записывать" | "write"),
            Some(Word::Filter) => entity.kind.is_register(),
            Some(Word::LockForUpdate) => entity.kind == EntityKind::Accumulation,
            _ => false,
        }
    }

    fn owner_has_method(&self, owner: &str, name: &Name) -> bool {
        const OF_SETS: &str = "количество count добавить add очистить clear выгрузить unload загрузить load итог total \
            выгрузитьколонку unloadcolumn прочитать read записать write получить get удалить delete метаданные metadata";
        match self.base.by_full_name(owner) {
            Some(entity) if entity.kind.is_object() => {
                Word::of(name).is_some_and(|word| OBJECT_METHODS.contains(&word))
            }
            Some(entity) if entity.kind.is_register() => {
                OF_SETS.split(' ').any(|method| method == name.key())
            }
            _ => false,
        }
    }

    fn owner(&self, heap: &Heap, value: &Value) -> Option<String> {
        let (entity, _) =
            self.entity_in_memory(heap, value).filter(|(_, role)| *role != Word::RecordManager)?;
        entity.module.clone()
    }

    fn construct(&mut self, cx: &mut Context, name: &Name, arguments: &[Value]) -> VmResult<Option<Value>> {
        let (Some(word), arguments) = (Word::of(name), Arguments(arguments)) else { return Ok(None) };
        let mut pair = |first, second| {
            Bag::create(cx.heap, word, &[(first, arguments.get(0)), (second, arguments.get(1))])
        };
        Ok(Some(match word {
            Word::Range => pair(Word::LeftBound, Word::RightBound),
            Word::PointInTime => pair(Word::Date, Word::Ref),
            Word::Boundary => pair(Word::Value, Word::BoundaryType),
            Word::UUID => self.construct_uuid(cx, &arguments.get(0))?,
            Word::DataLock => cx.heap.add(DataLock { items: Vec::new() }),
            Word::Query => query::new_query(cx.heap, arguments.get(0)),
            Word::TempTablesManager => cx.heap.add(TemporaryTables::default()),
            _ => return self.construct_external(cx, word, arguments),
        }))
    }

    fn get(&mut self, cx: &mut Context, this: &Value, name: &Name) -> VmResult<Option<Value>> {
        if let Some(handle) = Handle::of(this) {
            return self.handle_property(cx, handle, name);
        }
        if matches!(name.key(), "этотобъект" | "thisobject") && self.entity_in_memory(cx.heap, this).is_some()
        {
            return Ok(Some(this.clone()));
        }
        if cx.heap.get::<Object>(this).is_some() {
            return self.object_property(cx, this, name);
        }
        if let Some(selection) = cx.heap.get::<Selection>(this) {
            return match (selection.field(cx.heap, name.key()), selection.table) {
                (None, Some(table)) => absent_field(&self.base.entities[table], name),
                (found, _) => Ok(found),
            };
        }
        if let Some(members) = cx.heap.get::<Members>(this) {
            return Ok(members.find(name));
        }
        if let Some(result) =
            cx.heap.get::<QueryResult>(this).filter(|_| Word::of(name) == Some(Word::Columns))
        {
            let columns = result.relation.columns.clone();
            return Ok(Some(Members::of_columns(cx.heap, &columns)));
        }
        if let Some(manager) = cx.heap.get::<RecordManager>(this) {
            return Ok(self.base.entities[manager.table]
                .field(name.key())
                .map(|field| value(&manager.cells[field])));
        }
        if let Some(part) = cx.heap.get::<Part>(this).cloned() {
            return Ok(self.part_item(cx, &part, name.key()));
        }
        let word = Word::of(name);
        let found = word.and_then(|word| match (cx.heap.get::<Bag>(this), cx.heap.get::<LockItem>(this)) {
            (Some(bag), _) => bag.field(word).cloned(),
            (_, Some(item)) => item.clone().property(word).cloned(),
            _ => self.record_set_property(cx, this, word),
        });
        // Of these types the model has only the everyday properties.
        let is_partial = self.plain_kind(cx.heap, this).is_some_and(|kind| {
            external::TYPES.contains(&kind)
                || matches!(
                    kind,
                    Word::DataExchangeParameters
                        | Word::MetadataObject
                        | Word::TempTablesManager
                        | Word::FilterItem
                        | Word::Range
                )
        });
        if found.is_none() && (is_partial || matches!(word, Some(Word::Columns | Word::Fields))) {
            return Err(Stop::unsupported(name.written()));
        }
        Ok(found)
    }

    fn set(&mut self, cx: &mut Context, this: &Value, name: &Name, given: Value) -> VmResult<bool> {
        let in_memory = self.entity_in_memory(cx.heap, this);
        match in_memory.map(|(entity, role)| (entity.table, entity.kind, entity.field(name.key()), role)) {
            Some((table, _, Some(field), Word::Object)) if field > VERSION => {
                let assigned = self.assigned(cx, table, field, &given)?;
                Object::edit(cx.heap, this, |object| object.cells[field] = assigned);
                Ok(true)
            }
            Some((table, _, Some(field), Word::RecordManager)) => {
                let assigned = self.assigned(cx, table, field, &given)?;
                Ok(cx
                    .heap
                    .get_mut::<RecordManager>(this)
                    .map(|manager| manager.cells[field] = assigned)
                    .is_some())
            }
            Some((_, kind, _, Word::RecordSet)) => {
                let word = Word::of(name);
                if word != Some(Word::Write)
                    && (word, kind) != (Some(Word::LockForUpdate), EntityKind::Accumulation)
                {
                    return Ok(false);
                }
                let flag = bsl::truth(self, cx, &given)?;
                let Some(RecordSet { is_marked, locks_for_update, .. }) = cx.heap.get_mut(this) else {
                    return Ok(false);
                };
                *(if word == Some(Word::Write) { is_marked } else { locks_for_update }) = flag;
                Ok(true)
            }
            Some(_) => Ok(false),
            None => Ok(Word::of(name).is_some_and(|word| match cx.heap.get_mut::<LockItem>(this) {
                Some(item) => item.property(word).map(|property| *property = given).is_some(),
                None => word != Word::Parameters && Bag::set(cx.heap, this, word, given),
            })),
        }
    }

    fn properties(&self, heap: &Heap, this: &Value) -> Vec<Name> {
        if let Some(selection) = heap.get::<Selection>(this) {
            return selection.names(heap);
        }
        let in_memory = self
            .entity_in_memory(heap, this)
            .filter(|(_, role)| *role != Word::RecordSet)
            .map(|(entity, _)| entity);
        let entity = in_memory
            .or_else(|| self.base.entity_of(reference(this)?).filter(|entity| entity.kind.is_object()));
        entity
            .map(|entity| entity.fields.iter().map(|field| field.name.clone()).collect())
            .unwrap_or_default()
    }

    fn method(
        &mut self,
        cx: &mut Context,
        this: &Value,
        name: &Name,
        arguments: &[Value],
    ) -> VmResult<Reply> {
        if let Some(word) = Word::of(name) {
            let reply = self.known_method(cx, this, word, name, Arguments(arguments));
            if let Some(reply) = reply.map_err(|stop| cx.in_method(name.written(), stop))? {
                return Ok(reply);
            }
        }
        if let Some(set) = cx.heap.get::<RecordSet>(this) {
            return Ok(Reply::Forward(set.records.clone()));
        }
        let is_fully_known = reference(this).is_some()
            || cx.heap.get::<Object>(this).is_some()
            || cx.heap.get::<LockItem>(this).is_some()
            || Bag::of(cx.heap, this, Word::Query).is_some();
        // A managed lock lasts until the transaction ends.
        let frees_lock = Word::of(name) == Some(Word::Unlock) && cx.heap.get::<DataLock>(this).is_some();
        if frees_lock || is_fully_known && OTHER_METHODS.split(' ').all(|other| other != name.key()) {
            return Err(cx.no_method(name));
        }
        Err(Stop::unsupported(name.written()))
    }

    fn items(&mut self, cx: &mut Context, this: &Value) -> VmResult<Option<Value>> {
        if let Some(Handle::Manager(table)) = Handle::of(this) {
            let entity = &self.base.entities[table];
            return Ok((entity.kind == EntityKind::Enum).then(|| self.enum_values(cx, entity)));
        }
        if let Some(Handle::MetadataCollection(kind)) = Handle::of(this) {
            return Ok(Some(cx.heap.new_array(self.metadata_collection(kind).values())));
        }
        if let Some(set) = cx.heap.get::<RecordSet>(this) {
            return Ok(Some(set.records.clone()));
        }
        let items = match cx.heap.get::<Part>(this).cloned() {
            Some(part) => Some(self.part_items(cx, &part)),
            None => (cx.heap.get::<DataLock>(this).map(|lock| lock.items.clone()))
                .or_else(|| cx.heap.get::<Members>(this).map(Members::values))
                .or_else(|| cx.heap.get::<Selection>(this).map(|selection| selection.values(cx.heap))),
        };
        Ok(items.map(|items| cx.heap.new_array(items)))
    }

    fn text(&mut self, cx: &mut Context, value: &Value) -> VmResult<String> {
        match reference(value) {
            Some(reference) => self.reference_text(cx, reference),
            None => Ok(self.peek(cx.heap, value)),
        }
    }

    fn peek(&self, heap: &Heap, value: &Value) -> String {
        match (Handle::of(value), heap.get::<Object>(value)) {
            (Some(Handle::Ref(reference)), _) => self.peek_reference(reference),
            (Some(Handle::Member(_, member)), _) => member.text(self.locale()).to_owned(),
            (Some(Handle::Uuid(id)), _) => self.uuid_text(id),
            (Some(Handle::Metadata(table)), _) => self.base.entities[table].name.written().to_owned(),
            (_, Some(object)) => self.base.presentation(&self.base.entities[object.table], &object.cells),
            _ => self.type_of(heap, value).map(|found| found.shown().to_owned()).unwrap_or_default(),
        }
    }

    fn type_of(&self, heap: &Heap, value: &Value) -> Option<Type> {
        let locale = self.locale();
        let word = match Handle::of(value) {
            Some(Handle::Ref(reference)) => {
                return Some(self.base.entity_of(reference)?.type_of(Word::Ref, locale));
            }
            Some(Handle::Manager(table)) => {
                return Some(self.base.entities[table].type_of(Word::Manager, locale));
            }
            Some(Handle::Global(word) | Handle::MetadataCollection(word) | Handle::Member(word, _)) => word,
            Some(Handle::Uuid(_)) => Word::UUID,
            Some(Handle::Metadata(_)) => Word::MetadataObject,
            None => match self.entity_in_memory(heap, value) {
                Some((entity, role)) => return Some(entity.type_of(role, locale)),
                None => self.plain_kind(heap, value)?,
            },
        };
        Some(plain_type(word, locale))
    }

    fn find_type(&self, name: &Name) -> Option<Type> {
        let is_type = |word: &Word| {
            PLAIN_TYPES.contains(word) || external::TYPES.contains(word) || is_enumeration(*word)
        };
        Word::of(name)
            .filter(is_type)
            .map(|word| plain_type(word, self.locale()))
            .or_else(|| self.base.find_type(name.key()))
    }

    fn is_filled(&self, _heap: &Heap, value: &Value) -> Option<bool> {
        Some(match Handle::of(value)? {
            Handle::Ref(reference) => !reference.is_empty(),
            handle => handle != Handle::Uuid(0),
        })
    }
}
