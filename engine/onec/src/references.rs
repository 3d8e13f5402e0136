//! References: their presentation, the hidden reads behind them, and the object cache.

use crate::{
    base::{Base, CODE, DATE, DESCRIPTION, Entity, EntityKind, REF},
    in_memory::{Stored, digest, new_lines},
    infobase::Infobase,
    regions::region_of,
    session::Cached,
    values::{Bag, Handle, value},
    words::Word,
};
use std::rc::Rc;
use txlab_base::Message;
use txlab_explore::trace::EventKind;
use txlab_store::managed::{Cell, Data, Reference, Row, Sight};
use txlab_vm::{
    Context, Name, Platform, Reply, Stop, Value, VmResult,
    bsl::api::Spelling,
    bsl::{cost, plain_text},
};

/// For how long an entry outside a transaction is trusted.
const TRUSTED_SECONDS: i64 = 20;

impl Base {
    /// The presentation of an object that has these fields.
    pub fn presentation(&self, entity: &Entity, row: &[Cell]) -> String {
        let locale = self.settings.locale;
        let text = |field: usize| plain_text(&value(&row[field]), locale);
        match entity.kind {
            EntityKind::Catalog => text(DESCRIPTION),
            _ => format!(
                "{} {} {} {}",
                entity.name.written(),
                text(CODE),
                locale.pick("от", "dated"),
                text(DATE)
            ),
        }
    }

    fn reference_text(&self, reference: Reference, row: Option<&Row>) -> String {
        match (self.entity_of(reference), row) {
            _ if reference.is_empty() => String::new(),
            (Some(entity), _) if entity.kind == EntityKind::Enum => {
                entity.values.get(reference.id as usize - 1).map_or("", Name::written).to_owned()
            }
            (Some(entity), Some(row)) => self.presentation(entity, row),
            _ => self.settings.locale.pick("<Объект не найден>", "<Object not found>").to_owned(),
        }
    }

    /// The presentation of a reference, from the data in sight.
    pub fn read_text(&self, data: &Data, sight: Sight, reference: Reference) -> String {
        self.reference_text(reference, data.get(sight, reference.table.into(), &[Cell::Ref(reference)]))
    }
}

impl Infobase {
    pub fn peek_reference(&self, reference: Reference) -> String {
        let is_committed =
            self.data.get(Sight::Committed, reference.table.into(), &[Cell::Ref(reference)]).is_some();
        self.base.read_text(&self.data, if is_committed { Sight::Committed } else { Sight::Dirty }, reference)
    }

    pub fn stored(&self, sight: Sight, reference: Reference) -> Option<Stored> {
        let (entity, key) = (self.base.entity_of(reference)?, [Cell::Ref(reference)]);
        let row = self.data.get(sight, entity.table, &key)?.clone();
        Some(Stored {
            row,
            sections: entity.sections.iter().map(|&table| self.data.scan(sight, table, &key)).collect(),
        })
    }

    /// A step that reads an object from the database.
    pub fn read_object(
        &mut self,
        cx: &mut Context,
        reference: Reference,
        is_hidden: bool,
    ) -> VmResult<Option<Stored>> {
        let table = usize::from(reference.table);
        let (base, data) = (self.base.clone(), self.data.clone());
        let describe = |key| Message::new(key).with("object", base.read_text(&data, Sight::Dirty, reference));
        let step = if is_hidden { "onec-step-read-hidden" } else { "onec-step-read-object" };
        self.read_step(cx, table, region_of(&[Cell::Ref(reference)], [REF]), &|| describe(step))?;
        // An object with tabular sections is always read whole and consistent, never dirty.
        let has_sections = !base.entities[table].sections.is_empty();
        let stored = self
            .stored(if has_sections { Sight::Session(cx.client) } else { self.sight(cx.client) }, reference);
        cx.charge(stored.iter().flat_map(|stored| &stored.sections).map(Vec::len).sum())?;
        let event = if is_hidden { "onec-event-read-hidden" } else { "onec-event-read-object" };
        if let Some(event) = cx.emit(EventKind::Read, || describe(event)) {
            event.rows =
                Some(self.describe_rows(&base.entities[table], stored.iter().map(|stored| &stored.row)));
        }
        Ok(stored)
    }

    /// Reads through the cache, of which a transaction has its own.
    fn cached(&mut self, cx: &mut Context, reference: Reference, is_whole: bool) -> VmResult<Rc<Cached>> {
        let (session, now) = (&self.sessions[cx.client], cx.now().0);
        let in_transaction = self.in_transaction(cx.client);
        let entry = if !in_transaction {
            session.cache.get(&reference).filter(|entry| now - entry.read_at < TRUSTED_SECONDS)
        } else if session.transaction.failed && self.base.settings.failed_transaction_has_no_cache {
            None
        } else {
            session.transaction.cache.get(&reference)
        };
        if let Some(entry) = entry.filter(|entry| entry.is_whole || !is_whole) {
            return Ok(entry.clone());
        }
        let stored = self.read_object(cx, reference, true)?;
        let entry = Rc::new(Cached { digest: digest(cx, &stored)?, stored, is_whole, read_at: now });
        let session = self.session(cx);
        let cache = if in_transaction { &mut session.transaction.cache } else { &mut session.cache };
        cache.insert(reference, entry.clone());
        Ok(entry)
    }

    pub fn forget_cached(&mut self, cx: &Context, reference: Reference) {
        let session = self.session(cx);
        session.cache.remove(&reference);
        session.transaction.cache.remove(&reference);
    }

    pub fn reference_text(&mut self, cx: &mut Context, reference: Reference) -> VmResult<String> {
        let needs_read = !reference.is_empty()
            && self.base.entity_of(reference).is_some_and(|entity| entity.kind.is_object());
        let cached = if needs_read { Some(self.cached(cx, reference, false)?) } else { None };
        let stored = cached.as_ref().and_then(|cached| cached.stored.as_ref());
        let text = self.base.reference_text(reference, stored.map(|stored| &stored.row));
        if needs_read && stored.is_none() {
            // The platform numbers its tables in its own way.
            return Ok(format!(
                "{text} ({}:{})",
                reference.table + 1,
                self.identifiers.stored_digits(reference.id)
            ));
        }
        Ok(text)
    }

    pub fn reference_property(
        &mut self,
        cx: &mut Context,
        reference: Reference,
        name: &Name,
    ) -> VmResult<Option<Value>> {
        let base = self.base.clone();
        let Some(entity) = base.entity_of(reference).filter(|entity| entity.kind.is_object()) else {
            return Ok(None);
        };
        let field = entity.field(name.key());
        let section = entity.sections.iter().position(|&table| base.entities[table].name == *name);
        if field == Some(REF) {
            return Ok(Some(Handle::Ref(reference).into()));
        }
        if field.is_none() && section.is_none() {
            return absent_field(entity, name);
        }
        let cached = if reference.is_empty() { None } else { Some(self.cached(cx, reference, true)?) };
        let stored = cached.as_ref().and_then(|cached| cached.stored.as_ref());
        Ok(match section {
            Some(section) => {
                let lines = stored.map_or(&[][..], |stored| &stored.sections[section]);
                cost::reserve(cx, lines.len() * cost::ROW_SIZE)?;
                Some(new_lines(cx, &base.entities[entity.sections[section]], lines))
            }
            None => field.map(|field| {
                value(&stored.map_or_else(|| entity.empty_cell(field), |stored| stored.row[field].clone()))
            }),
        })
    }

    pub fn reference_method(
        &mut self,
        cx: &mut Context,
        reference: Reference,
        word: Word,
    ) -> VmResult<Option<Reply>> {
        let base = self.base.clone();
        let Some(entity) = base.entity_of(reference) else { return Ok(None) };
        let result: Value = match word {
            Word::IsEmpty => reference.is_empty().into(),
            Word::Metadata => Handle::Metadata(entity.table).into(),
            Word::UUID => Handle::Uuid(reference.id).into(),
            Word::GetObject | Word::Copy if reference.is_empty() => {
                return Err(cx.fault("Элемент не выбран!", "The item is not selected!"));
            }
            Word::GetObject | Word::Copy => match self.read_object(cx, reference, false)? {
                Some(stored) if word == Word::Copy => self.copy_object(cx, entity, stored)?,
                Some(stored) => self.new_object(cx, entity, Some(stored))?,
                None => Value::Undefined,
            },
            Word::PointInTime => {
                let date =
                    self.reference_property(cx, reference, &entity.fields[DATE].name)?.unwrap_or_default();
                Bag::create(
                    cx.heap,
                    Word::PointInTime,
                    &[(Word::Date, date), (Word::Ref, Handle::Ref(reference).into())],
                )
            }
            _ => return Ok(None),
        };
        Ok(Some(result.into()))
    }
}

const UNMODELLED_FIELDS: [Spelling; 2] = [
    Spelling::new("ИмяПредопределенныхДанных", "PredefinedDataName"),
    Spelling::new("ПринадлежностьПоследовательностям", "BelongingToSequences"),
];

/// The standard fields that this model's flat catalogs do not store.
pub fn absent_field(entity: &Entity, name: &Name) -> VmResult<Option<Value>> {
    match Word::of(name).filter(|_| entity.kind == EntityKind::Catalog) {
        Some(Word::IsFolder | Word::Predefined) => Ok(Some(false.into())),
        Some(Word::Parent | Word::Owner) => Err(Stop::unsupported(name.written())),
        _ if UNMODELLED_FIELDS.iter().any(|field| field.names(name)) => {
            Err(Stop::unsupported(name.written()))
        }
        _ => Ok(None),
    }
}
