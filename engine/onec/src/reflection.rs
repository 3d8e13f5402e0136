//! `Метаданные`: what a program can learn of the base's structure.

use crate::{
    base::{DESCRIPTION, Entity, EntityKind, LINE, POSTED},
    infobase::Infobase,
    values::{Arguments, Bag, Handle},
    words::Word,
};
use std::rc::Rc;
use txlab_vm::{Column, Context, Heap, Name, Reply, TypeSet, Value, VmResult, bsl::cost};

/// Metadata objects, or the columns of a result, which can be taken by name or by number.
#[derive(Clone, Hash)]
pub struct Members(pub Vec<(Name, Value)>);

impl Members {
    pub fn of_columns(heap: &mut Heap, columns: &[Column]) -> Value {
        let describe = |column: &Column| {
            let (name, types) = (Value::from(column.name.written()), heap.add(column.types.clone()));
            let fields = [(Word::Name, name.clone()), (Word::Synonym, name), (Word::Type, types)];
            (column.name.clone(), Bag::create(heap, Word::MetadataObject, &fields))
        };
        let members = Self(columns.iter().map(describe).collect());
        heap.add(members)
    }

    pub fn find(&self, cx: &Context, name: &Name) -> VmResult<Option<Value>> {
        cost::lookup(cx, name, self.0.len())?;
        Ok(self.0.iter().find(|(own, _)| own == name).map(|(_, member)| member.clone()))
    }

    pub fn values(&self) -> Vec<Value> {
        self.0.iter().map(|(_, member)| member.clone()).collect()
    }

    pub fn method(&self, cx: &mut Context, word: Word, arguments: Arguments) -> VmResult<Option<Reply>> {
        cx.charge(self.0.len())?;
        Ok(Some(match word {
            Word::Find => self.find(cx, &arguments.name(cx, 0)?)?.unwrap_or_default().into(),
            Word::Contains => self.values().contains(&arguments.get(0)).into(),
            Word::Count | Word::Get => Reply::Forward(cx.heap.new_array(self.values())),
            _ => return Ok(None),
        }))
    }
}

fn described<'a>(entities: impl Iterator<Item = &'a Entity>) -> Members {
    Members(entities.map(|entity| (entity.name.clone(), Handle::Metadata(entity.table).into())).collect())
}

pub fn language(cx: &mut Context) -> Value {
    let (name, code) = cx.locale.pick(("Русский", "ru"), ("English", "en"));
    Bag::create(
        cx.heap,
        Word::MetadataObject,
        &[(Word::Name, name.into()), (Word::LanguageCode, code.into())],
    )
}

impl Infobase {
    pub fn of_collection(&self, collection: Word) -> impl Iterator<Item = &Entity> {
        let kind = EntityKind::of_collection(collection);
        self.base.entities.iter().filter(move |entity| Some(entity.kind) == kind)
    }

    pub fn metadata_collection(&self, collection: Word) -> Members {
        described(self.of_collection(collection))
    }

    /// A property of `Метаданные` itself.
    pub fn configuration_property(cx: &mut Context, word: Word) -> Value {
        if word == Word::DefaultLanguage { language(cx) } else { Handle::MetadataCollection(word).into() }
    }

    pub fn metadata_property(&self, cx: &mut Context, entity: &Entity, word: Word) -> Option<Value> {
        let entities = &self.base.entities;
        let fields = match (word, entity.kind) {
            (Word::Name | Word::Synonym, _) => return Some(entity.name.written().into()),
            (Word::TabularSections, EntityKind::Catalog | EntityKind::Document) => {
                return Some(cx.heap.add(described(entity.sections.iter().map(|&table| &entities[table]))));
            }
            (Word::RegisterRecords, EntityKind::Document) => {
                return Some(cx.heap.add(described(entity.registers.iter().map(|&table| &entities[table]))));
            }
            (Word::Attributes, EntityKind::Catalog) => &entity.fields[DESCRIPTION + 1..],
            (Word::Attributes, EntityKind::Document) => &entity.fields[POSTED + 1..],
            (Word::Attributes, EntityKind::Section) => &entity.fields[LINE + 1..],
            (Word::Attributes, kind) if kind.is_register() => &entity.fields[entity.resources.end..],
            (Word::Dimensions, kind) if kind.is_register() => &entity.fields[entity.dimensions.clone()],
            (Word::Resources, kind) if kind.is_register() => &entity.fields[entity.resources.clone()],
            _ => return None,
        };
        Some(Members::of_columns(cx.heap, fields))
    }

    pub fn metadata_method(
        &self,
        cx: &mut Context,
        handle: Handle,
        word: Word,
        arguments: Arguments,
    ) -> VmResult<Option<Reply>> {
        let (base, locale) = (&self.base, cx.locale);
        let found =
            |entity: Option<&Entity>| entity.map(|entity| Value::from(Handle::Metadata(entity.table)));
        let result = match (handle, word) {
            (Handle::MetadataCollection(kind), _) => {
                return self.metadata_collection(kind).method(cx, word, arguments);
            }
            (Handle::Metadata(table), Word::FullName) => base.entities[table].full_name.as_str().into(),
            (Handle::Metadata(table), Word::Presentation) => base.entities[table].name.written().into(),
            (Handle::Global(Word::Metadata), Word::FindByFullName) => {
                found(base.by_full_name(arguments.name(cx, 0)?.key())).unwrap_or_default()
            }
            (Handle::Global(Word::Metadata), Word::FindByType) => {
                let Value::Type(wanted) = arguments.get(0) else { return Err(cx.wrong_argument(1)) };
                let roles = [Word::Ref, Word::Object, Word::Manager, Word::RecordSet, Word::RecordManager];
                let has_it =
                    |entity: &&Entity| roles.iter().any(|&role| entity.type_of(role, locale) == wanted);
                cx.work(base.entities.len() * 100);
                found(base.entities.iter().find(has_it)).unwrap_or_default()
            }
            (Handle::Global(kind @ (Word::Catalogs | Word::Documents | Word::Enums)), Word::AllRefsType) => {
                cx.work(base.entities.len() * 20);
                let types =
                    self.of_collection(kind).map(|entity| entity.type_of(Word::Ref, locale)).collect();
                cx.heap.add(Rc::new(TypeSet { types, ..TypeSet::default() }))
            }
            _ => return Ok(None),
        };
        Ok(Some(result.into()))
    }
}
