//! A catalog item or a document in memory.

use super::{
    base::{Base, CODE, DATE, DELETION_MARK, Entity, EntityKind, LINE, POSTED, REF, VERSION},
    infobase::Infobase,
    record_sets::RecordSet,
    references::{Stored, absent_field},
    values::{Arguments, Bag, Handle, cell, value},
    words::Word,
    writing::stale_version,
};
use txlab_store::managed::{Cell, Reference, Row};
use txlab_vm::{Context, Heap, Name, Platform, Reply, Section, Type, Value, VmResult, bsl, fingerprint};

#[derive(Debug, Clone, Hash)]
pub struct Object {
    pub table: usize,
    pub cells: Vec<Cell>,
    /// A table for each tabular section.
    pub sections: Vec<Value>,
    /// A record set for each register, made when first needed.
    pub records: Vec<Value>,
    /// They hold what an earlier posting of this very object put there.
    pub records_are_used: bool,
    pub extras: Extras,
    pub new_reference: Option<Reference>,
    pub created_in_transaction: bool,
    /// The digest of its data when it was last read or written.
    pub saved: u64,
}

/// What objects and record sets have beside their data. Each is made when first needed.
#[derive(Debug, Clone, Default, Hash)]
pub struct Extras {
    exchange: Value,
    additional: Value,
}

/// `Движения` of a document, or `Отбор` of a record set.
#[derive(Debug, Clone, Hash)]
pub struct Part {
    pub word: Word,
    pub owner: Value,
}

/// What a rollback restores in an object that was written in the transaction.
#[derive(Debug, Clone, Hash)]
pub struct Undo {
    pub object: Value,
    pub before: Row,
    pub clears_code: bool,
}

impl Undo {
    pub fn apply(self, heap: &mut Heap, base: &Base) {
        let Some(object) = heap.get_mut::<Object>(&self.object) else { return };
        let restored = [
            (REF, true),
            (VERSION, !base.settings.rollback_keeps_object_version),
            (CODE, self.clears_code),
            (POSTED, base.entities[object.table].kind == EntityKind::Document),
        ];
        for (field, _) in restored.into_iter().filter(|&(_, is_restored)| is_restored) {
            object.cells[field] = self.before[field].clone();
        }
    }
}

impl Extras {
    pub fn get(&mut self, heap: &mut Heap, word: Word) -> Option<Value> {
        match word {
            Word::DataExchange if self.exchange == Value::Undefined => {
                let recipients = Bag::create(heap, Word::Recipients, &[(Word::AutoFill, true.into())]);
                // «Получатели» is a letter's `To` as well.
                let fields = [
                    (Word::Load, false.into()),
                    (Word::Sender, Value::Undefined),
                    (Word::To, recipients.clone()),
                    (Word::Recipients, recipients),
                ];
                self.exchange = Bag::create(heap, Word::DataExchangeParameters, &fields);
            }
            Word::AdditionalProperties if self.additional == Value::Undefined => {
                self.additional = heap.new_structure(Vec::new());
            }
            Word::DataExchange | Word::AdditionalProperties => {}
            _ => return None,
        }
        Some(if word == Word::DataExchange { &self.exchange } else { &self.additional }.clone())
    }

    /// `ОбменДанными.Загрузка`.
    pub fn is_loading(&self, heap: &Heap) -> bool {
        heap.get::<Bag>(&self.exchange).is_some_and(|exchange| exchange.get(Word::Load) == true.into())
    }
}

impl Object {
    /// Empty until it is written.
    pub fn reference(&self) -> Reference {
        self.cells[REF].as_ref().unwrap_or(Reference { table: self.table as u16, id: 0 })
    }

    pub fn digest(&self, heap: &Heap) -> u64 {
        let lines: Vec<_> = self.sections.iter().map(|section| heap.rows(section)).collect();
        fingerprint(&(&self.cells, lines))
    }

    pub fn edit(heap: &mut Heap, object: &Value, change: impl FnOnce(&mut Self)) {
        if let Some(object) = heap.get_mut(object) {
            change(object);
        }
    }
}

/// The table that holds a tabular section or a record set in memory.
pub fn new_lines(cx: &mut Context, entity: &Entity, rows: &[Row]) -> Value {
    let named = |word: Word| {
        let name = format!("{}.{}", word.text(cx.locale), entity.full_name);
        Type::new(&name, &name, Value::Undefined)
    };
    let section =
        Section { table_type: named(Word::TabularSection), row_type: named(Word::TabularSectionRow) };
    let lines = cx.heap.new_table(entity.line_columns.clone(), Some(section));
    add_lines(cx.heap, entity, &lines, rows);
    lines
}

pub fn add_lines(heap: &mut Heap, entity: &Entity, lines: &Value, rows: &[Row]) {
    for row in rows {
        heap.add_row(lines, entity.line_fields.iter().map(|&field| value(&row[field])).collect());
    }
}

/// The rows that a table in memory would be stored as. They still lack their owner.
pub fn stored_lines(heap: &Heap, entity: &Entity, lines: &Value) -> Vec<Vec<Cell>> {
    let store = |(line, number): (&[Value], u64)| {
        let mut row = vec![Cell::Undefined; entity.fields.len()];
        if entity.has_recorder || entity.kind == EntityKind::Section {
            row[LINE] = Cell::integer(number);
        }
        for (&field, value) in entity.line_fields.iter().zip(line) {
            row[field] = cell(value).unwrap_or(Cell::Undefined);
        }
        row
    };
    heap.rows(lines).into_iter().zip(1..).map(store).collect()
}

impl Infobase {
    pub fn new_object(&self, cx: &mut Context, entity: &Entity, stored: Option<Stored>) -> Value {
        let lines = |(index, &table): (usize, &usize)| {
            new_lines(
                cx,
                &self.base.entities[table],
                stored.as_ref().map_or(&[], |stored| &stored.sections[index]),
            )
        };
        let mut object = Object {
            table: entity.table,
            sections: entity.sections.iter().enumerate().map(lines).collect(),
            cells: stored.map_or_else(|| entity.empty_row(), |stored| stored.row.to_vec()),
            records: Vec::new(),
            records_are_used: false,
            extras: Extras::default(),
            new_reference: None,
            created_in_transaction: self.in_transaction(cx.client),
            saved: 0,
        };
        object.saved = object.digest(cx.heap);
        cx.heap.add(object)
    }

    pub fn copy_object(&self, cx: &mut Context, entity: &Entity, stored: Stored) -> Value {
        let mut row = stored.row.to_vec();
        let own: &[usize] = if entity.kind == EntityKind::Document { &[DATE, POSTED] } else { &[] };
        for &field in [REF, VERSION, DELETION_MARK, CODE].iter().chain(own) {
            row[field] = entity.empty_cell(field);
        }
        self.new_object(cx, entity, Some(Stored { row: row.into(), ..stored }))
    }

    /// A document's record sets, in the order of its registers.
    pub fn register_records(&self, cx: &mut Context, document: &Value) -> Vec<Value> {
        let Some(object) = cx.heap.get::<Object>(document) else { return Vec::new() };
        let registers = &self.base.entities[object.table].registers;
        if object.records.len() == registers.len() {
            return object.records.clone();
        }
        let key = [object.cells[REF].clone()];
        let create = |&table: &usize| RecordSet::create(cx, &self.base.entities[table], &key);
        let records: Vec<_> = registers.iter().map(create).collect();
        Object::edit(cx.heap, document, |object| object.records.clone_from(&records));
        records
    }

    pub fn object_property(
        &mut self,
        cx: &mut Context,
        this: &Value,
        name: &Name,
    ) -> VmResult<Option<Value>> {
        let Some(object) = cx.heap.get::<Object>(this) else { return Ok(None) };
        let entity = &self.base.entities[object.table];
        if let Some(field) = entity.field(name.key()) {
            return Ok(Some(value(&object.cells[field])));
        }
        if let Some(section) =
            entity.sections.iter().position(|&table| self.base.entities[table].name == *name)
        {
            return Ok(Some(object.sections[section].clone()));
        }
        let (Some(word), mut extras) = (Word::of(name), object.extras.clone()) else { return Ok(None) };
        if word == Word::RegisterRecords && entity.kind == EntityKind::Document {
            return Ok(Some(cx.heap.add(Part { word, owner: this.clone() })));
        }
        let Some(found) = extras.get(cx.heap, word) else { return absent_field(entity, name) };
        Object::edit(cx.heap, this, |object| object.extras = extras);
        Ok(Some(found))
    }

    /// What assigning a value to a field stores in it.
    pub fn assigned(
        &mut self,
        cx: &mut Context,
        table: usize,
        field: usize,
        given: &Value,
    ) -> VmResult<Cell> {
        let types = self.base.entities[table].fields[field].types.clone();
        Ok(cell(&bsl::adjust(self, cx, &types, given)?).unwrap_or(Cell::Undefined))
    }

    pub fn object_method(
        &mut self,
        cx: &mut Context,
        this: &Value,
        word: Word,
        name: &Name,
        arguments: Arguments,
    ) -> VmResult<Option<Reply>> {
        let Some(object) = cx.heap.get::<Object>(this).cloned() else { return Ok(None) };
        let base = self.base.clone();
        let (entity, reference) = (&base.entities[object.table], object.reference());
        let write = |mode, posting_mode| {
            let mode = Handle::Member(Word::DocumentWriteMode, mode).into();
            let posting_mode = Handle::Member(Word::DocumentPostingMode, posting_mode).into();
            Ok(Some(Reply::Prelude("__Write", vec![this.clone(), mode, posting_mode, name.written().into()])))
        };
        let mut result = Value::Undefined;
        match word {
            Word::Write if entity.kind == EntityKind::Catalog && !arguments.0.is_empty() => {
                return Err(cx.fault("Слишком много фактических параметров", "Too many actual parameters"));
            }
            Word::Write => {
                let mode = arguments.member(cx, 0, Word::DocumentWriteMode, Word::Write)?;
                return write(mode, arguments.member(cx, 1, Word::DocumentPostingMode, Word::Regular)?);
            }
            Word::SetDeletionMark => {
                let marked = arguments.flag(cx, 0, true)?;
                Object::edit(cx.heap, this, |object| object.cells[DELETION_MARK] = Cell::Bool(marked));
                let unposts = marked && entity.kind == EntityKind::Document && object.cells[POSTED].is_true();
                return write(if unposts { Word::UndoPosting } else { Word::Write }, Word::Regular);
            }
            Word::Delete => {
                return Ok(Some(Reply::Prelude("__Delete", vec![this.clone(), name.written().into()])));
            }
            Word::CheckFilling => return Ok(Some(Reply::Prelude("__CheckFilling", vec![this.clone()]))),
            Word::Fill => return Ok(Some(Reply::Prelude("__Fill", vec![this.clone(), arguments.get(0)]))),
            Word::Read => self.reread(cx, this, &object)?,
            Word::Lock => {
                let version = (!reference.is_empty()).then(|| object.cells[VERSION].clone());
                self.lock_object(cx, reference, version, Value::Undefined, this.clone())?;
            }
            Word::Unlock => self.unlock_object(cx, Some(reference), &Value::Undefined, this)?,
            Word::IsLocked => result = self.is_locked_by(cx, this).into(),
            Word::IsNew => result = reference.is_empty().into(),
            Word::Modified => result = (object.digest(cx.heap) != object.saved).into(),
            Word::Metadata => result = Handle::Metadata(entity.table).into(),
            Word::Copy => {
                let lines = |(&table, lines): (&usize, &Value)| {
                    stored_lines(cx.heap, &base.entities[table], lines).into_iter().map(Row::from).collect()
                };
                let sections = entity.sections.iter().zip(&object.sections).map(lines).collect();
                result = self.copy_object(cx, entity, Stored { row: object.cells.into(), sections });
            }
            Word::SetNewObjectRef => {
                let given = Some(arguments.reference(cx, 0)?).filter(|given| given.table == reference.table);
                let given = given.ok_or_else(|| cx.wrong_argument(1))?;
                Object::edit(cx.heap, this, |object| {
                    object.new_reference = Some(given).filter(|given| !given.is_empty())
                });
            }
            Word::GetNewObjectRef => {
                result = Handle::Ref(object.new_reference.unwrap_or(entity.reference(0))).into()
            }
            Word::SetNewCode | Word::SetNewNumber => {
                let code = self.next_code(entity);
                self.take_code(entity, &code);
                Object::edit(cx.heap, this, |object| object.cells[CODE] = code);
            }
            Word::PointInTime if entity.kind == EntityKind::Document => {
                let fields =
                    [(Word::Date, value(&object.cells[DATE])), (Word::Ref, Handle::Ref(reference).into())];
                result = Bag::create(cx.heap, Word::PointInTime, &fields);
            }
            _ => return Ok(None),
        }
        Ok(Some(result.into()))
    }

    fn reread(&mut self, cx: &mut Context, this: &Value, object: &Object) -> VmResult<()> {
        let stored = self.read_object(cx, object.reference(), false)?.ok_or_else(|| stale_version(cx))?;
        let sections = &self.base.entities[object.table].sections;
        for ((&table, lines), rows) in sections.iter().zip(&object.sections).zip(&stored.sections) {
            cx.heap.clear_rows(lines);
            add_lines(cx.heap, &self.base.entities[table], lines, rows);
        }
        let mut fresh = Object { cells: stored.row.to_vec(), records: Vec::new(), ..object.clone() };
        fresh.saved = fresh.digest(cx.heap);
        Object::edit(cx.heap, this, |object| *object = fresh);
        Ok(())
    }
}
