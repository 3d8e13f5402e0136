//! The platform as the machine sees it. Each member is checked against its table and charged here.

use crate::{
    base::{Entity, EntityKind, VERSION},
    data_lock::{DataLock, LockItem},
    in_memory::{Object, Part, RecordManager, RecordSet},
    infobase::Infobase,
    members::{self, Class, Role, class_of_kind, line_methods, plain_class, value_spelling},
    query,
    references::absent_field,
    reflection::Members,
    relations::{Selection, TemporaryTables},
    routing::{MOMENT_WORK, ROUTING_WORK},
    values::{Arguments, Bag, Handle, is_enumeration, plain_type, reference},
    words::Word,
    writing::PRIMITIVES,
};
use std::ops::RangeInclusive;
use txlab_vm::{
    Context, Heap, Host, Locale, Name, Reply, Stop, Type, Value, VmResult,
    bsl::{self, cost},
};

impl Host for Infobase {
    fn locale(&self) -> Locale {
        self.base.settings.locale
    }

    fn prelude(&self) -> &'static str {
        include_str!("prelude.bsl")
    }

    fn function(&self, name: &Name) -> Option<RangeInclusive<usize>> {
        if PRIMITIVES.contains(&name.key()) {
            Some(1..=3)
        } else {
            Some(members::GLOBAL_CONTEXT.method(name)?.arity())
        }
    }

    fn call(&mut self, cx: &mut Context, name: &Name, arguments: &[Value]) -> VmResult<Reply> {
        let result = self.charging_growth(cx, |this, cx| {
            if name.key().starts_with('_') {
                return this.write_primitive(cx, name.key(), Arguments(arguments));
            }
            let member =
                members::GLOBAL_CONTEXT.method(name).ok_or_else(|| Stop::unsupported(name.written()))?;
            cost::admit(cx, member, || 0, arguments)?;
            this.global_method(cx, member.code, Arguments(arguments))
                .map_err(|stop| cx.in_method(name.written(), stop))
        });
        result.map(Reply::Value)
    }

    fn global(&self, name: &Name) -> Option<Value> {
        Handle::global(Word::of(name)?).map(Value::from)
    }

    fn owner_has_property(&self, owner: &str, name: &Name) -> bool {
        let Some(entity) = self.base.by_full_name(owner) else { return false };
        let is_data = entity.field(name.key()).is_some()
            || self.base.section(entity, name.key()).is_some()
            || matches!(absent_field(entity, name), Ok(Some(_)));
        entity.kind.is_object() && is_data
            || class_of_kind(entity.kind, Role::Module).is_some_and(|class| class.property(name).is_some())
    }

    fn owner_has_method(&self, owner: &str, name: &Name) -> bool {
        let Some(Entity { kind, .. }) = self.base.by_full_name(owner) else { return false };
        class_of_kind(*kind, Role::Module).is_some_and(|class| class.method(name).is_some())
            || kind.is_register() && line_methods().iter().any(|method| method.name.names(name))
    }

    fn owner(&self, heap: &Heap, value: &Value) -> Option<String> {
        let (entity, _) =
            self.entity_in_memory(heap, value).filter(|(_, role)| *role != Word::RecordManager)?;
        entity.module.clone()
    }

    fn construct(&mut self, cx: &mut Context, name: &Name, arguments: &[Value]) -> VmResult<Option<Value>> {
        let Some(member) = Word::of(name).and_then(plain_class).and_then(Class::constructor) else {
            return Ok(None);
        };
        cost::admit(cx, member, || 0, arguments)?;
        let (word, arguments) = (member.code, Arguments(arguments));
        self.charging_growth(cx, |this, cx| {
            let mut pair = |first, second| {
                Bag::create(cx.heap, word, &[(first, arguments.get(0)), (second, arguments.get(1))])
            };
            Ok(Some(match word {
                Word::Range => pair(Word::LeftBound, Word::RightBound),
                Word::PointInTime => pair(Word::Date, Word::Ref),
                Word::Boundary => pair(Word::Value, Word::BoundaryType),
                Word::UUID => this.construct_uuid(cx, &arguments.get(0))?,
                Word::ValueStorage => this.construct_storage(cx, &arguments.get(0))?,
                Word::Deflation => Bag::create(cx.heap, word, &[]),
                Word::DataLock => cx.heap.add(DataLock { items: Vec::new() }),
                Word::Query => query::new_query(cx.heap, arguments.get(0)),
                Word::TempTablesManager => cx.heap.add(TemporaryTables::default()),
                _ => return this.construct_external(cx, word, arguments),
            }))
        })
    }

    fn get(&mut self, cx: &mut Context, this: &Value, name: &Name) -> VmResult<Option<Value>> {
        cost::lookup(cx, name, 2 * ROUTING_WORK)?;
        let named = self.named_property(cx, this, name)?;
        if let Some(Some(found)) = named {
            return Ok(Some(found));
        }
        if bsl::THIS_OBJECT.names(name) && self.entity_in_memory(cx.heap, this).is_some() {
            return Ok(Some(this.clone()));
        }
        let Some(class) = self.class_of(cx.heap, this) else { return Ok(None) };
        cx.work(ROUTING_WORK);
        match class.property(name).map(|member| self.declared_property(cx, this, member.code)) {
            Some(Some(found)) => Ok(Some(found)),
            // Where the base or the query gives the names, any other is a mistake.
            None if named.is_some() || !class.may_lack(name) => Ok(None),
            _ => Err(Stop::unsupported(name.written())),
        }
    }

    fn set(&mut self, cx: &mut Context, this: &Value, name: &Name, given: Value) -> VmResult<bool> {
        cost::lookup(cx, name, 2 * ROUTING_WORK)?;
        let in_memory = self.entity_in_memory(cx.heap, this).filter(|(_, role)| *role != Word::RecordSet);
        if let Some((entity, role)) = in_memory {
            let field =
                entity.field(name.key()).filter(|&field| role == Word::RecordManager || field > VERSION);
            let (table, Some(field)) = (entity.table, field) else { return Ok(false) };
            let assigned = self.assigned(cx, table, field, &given)?;
            match cx.heap.get_mut::<RecordManager>(this) {
                Some(manager) => manager.cells[field] = assigned,
                None => Object::edit(cx.heap, this, |object| {
                    (object.cells[field], object.is_assigned) = (assigned, true)
                }),
            }
            return Ok(true);
        }
        let member = self.class_of(cx.heap, this).and_then(|class| class.property(name));
        let Some(word) = member.filter(|member| member.is_writable()).map(|member| member.code) else {
            return Ok(false);
        };
        if cx.heap.get::<RecordSet>(this).is_some() {
            let flag = bsl::truth(self, cx, &given)?;
            if let Some(RecordSet { is_marked, locks_for_update, .. }) = cx.heap.get_mut(this) {
                *(if word == Word::Write { is_marked } else { locks_for_update }) = flag;
            }
        } else if let Some(item) = cx.heap.get_mut::<LockItem>(this) {
            item.set_property(word, given);
        } else {
            Bag::set(cx.heap, this, word, given);
        }
        Ok(true)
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
        let class = self.class_of(cx.heap, this);
        let Some(member) = class.and_then(|class| class.method(name)) else {
            return match cx.heap.get::<RecordSet>(this) {
                Some(set) => cx.charge(ROUTING_WORK).map(|()| Reply::Forward(set.records.clone())),
                None if class.is_some_and(|class| !class.may_lack(name)) => Err(cx.no_method(name)),
                None => Err(Stop::unsupported(name.written())),
            };
        };
        let reply = cost::admit(cx, member, || self.size(cx.heap, this), arguments).and_then(|()| {
            self.charging_growth(cx, |infobase, cx| {
                infobase.known_method(cx, this, member.code, name, Arguments(arguments))
            })
        });
        reply
            .map_err(|stop| cx.in_method(name.written(), stop))?
            .ok_or_else(|| Stop::unsupported(name.written()))
    }

    fn watched_object(&self, cx: &Context, this: &Value, method: &Name) -> Option<Value> {
        Word::Lock.spelling().names(method).then(|| self.other_holder(cx, this))?
    }

    fn forget_object(&mut self, cx: &Context, object: &Value) {
        self.forget_holder(cx.client, object);
    }

    fn are_equal(&self, cx: &Context, left: &Value, right: &Value) -> bool {
        let moment = |value| Bag::of(cx.heap, value, Word::PointInTime);
        moment(left)
            .zip(moment(right))
            .is_some_and(|(left, right)| cx.afford(MOMENT_WORK) && self.compare_moments(left, right).is_eq())
    }

    fn items(&mut self, cx: &mut Context, this: &Value) -> VmResult<Option<Value>> {
        if let Some(Handle::Manager(table)) = Handle::of(this) {
            let entity = &self.base.entities[table];
            return Ok((entity.kind == EntityKind::Enum).then(|| self.enum_values(cx, entity)));
        }
        if let Some(Handle::Global(word)) = Handle::of(this)
            && EntityKind::of_collection(word).is_some()
        {
            let managers = self.of_collection(word).map(|entity| Handle::Manager(entity.table).into());
            return Ok(Some(cx.heap.new_array(managers.collect())));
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
            (Some(Handle::Member(_, member)), _) => value_spelling(member).text(self.locale()).to_owned(),
            (Some(Handle::Uuid(id)), _) => self.identifiers.text(id),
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
            Some(Handle::Storage(_)) => Word::ValueStorage,
            Some(Handle::Metadata(_)) => Word::MetadataObject,
            None => match self.entity_in_memory(heap, value) {
                Some((entity, role)) => return Some(entity.type_of(role, locale)),
                None => self.plain_kind(heap, value)?,
            },
        };
        Some(plain_type(word, locale))
    }

    fn find_type(&self, name: &Name) -> Option<Type> {
        let is_type = |&word: &Word| {
            plain_class(word).is_some_and(|class| class.name == word.spelling()) || is_enumeration(word)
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
