//! Objects, record sets and record managers as a session holds them in its heap.

use crate::{
    base::{Entity, EntityKind, LINE, RECORDER, REF},
    values::{Bag, Handle, cell, value, weighing_work},
    words::Word,
};
use std::hash::Hash;
use txlab_store::managed::{Cell, Reference, Row};
use txlab_vm::{Context, Heap, Section, Type, Value, VmResult, fingerprint};

/// An object as the database holds it.
#[derive(Debug, Clone, Hash)]
pub struct Stored {
    pub row: Row,
    /// The lines of each tabular section.
    pub sections: Vec<Vec<Row>>,
}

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
    /// A field has been assigned since then, if only its own value.
    pub is_assigned: bool,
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

impl Extras {
    /// That of an object or a record set.
    pub fn property(heap: &mut Heap, owner: &Value, word: Word) -> Option<Value> {
        let mut extras = Self::of(heap, owner)?.clone();
        let found = extras.get(heap, word);
        *Self::of(heap, owner)? = extras;
        found
    }

    fn of<'a>(heap: &'a mut Heap, owner: &Value) -> Option<&'a mut Self> {
        if heap.get::<Object>(owner).is_some() {
            return Some(&mut heap.get_mut::<Object>(owner)?.extras);
        }
        Some(&mut heap.get_mut::<RecordSet>(owner)?.extras)
    }

    pub fn get(&mut self, heap: &mut Heap, word: Word) -> Option<Value> {
        match word {
            Word::DataExchange if self.exchange == Value::Undefined => {
                let recipients = Bag::create(heap, Word::Recipients, &[(Word::AutoFill, true.into())]);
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

/// A fingerprint, charged for before any text is read.
pub fn digest(cx: &Context, data: &impl Hash) -> VmResult<u64> {
    cx.charge(weighing_work(data)).map(|()| fingerprint(data))
}

impl Object {
    /// Empty until it is written.
    pub fn reference(&self) -> Reference {
        self.cells[REF].as_ref().unwrap_or(Reference { table: self.table as u16, id: 0 })
    }

    pub fn digest(&self, cx: &Context) -> VmResult<u64> {
        let lines: Vec<_> = self.sections.iter().map(|section| cx.heap.rows(section)).collect();
        digest(cx, &(&self.cells, lines))
    }

    /// Takes its data for what the database holds.
    pub fn saved(self, cx: &Context) -> VmResult<Self> {
        Ok(Self { saved: self.digest(cx)?, is_assigned: false, ..self })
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

#[derive(Debug, Clone, Hash)]
pub struct RecordSet {
    pub table: usize,
    /// A table.
    pub records: Value,
    /// An item for each leading field that can be filtered on: the recorder, or the whole key.
    pub filter: Vec<Value>,
    /// `Записывать`.
    pub is_marked: bool,
    pub locks_for_update: bool,
    pub extras: Extras,
    pub history: SetHistory,
    /// The digest of its records when it was last read or written.
    pub saved: u64,
}

/// Whether a record set has been to the database.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub enum SetHistory {
    New,
    Read,
    /// And never read.
    Written,
}

impl RecordSet {
    /// An empty set whose leading filter items are set to `key`.
    pub fn create(cx: &mut Context, entity: &Entity, key: &[Cell]) -> Value {
        let item = |field: usize| {
            let fields = [
                (Word::Name, entity.fields[field].name.written().into()),
                (Word::Value, value(key.get(field).unwrap_or(&entity.empty_cell(field)))),
                (Word::Use, (field < key.len()).into()),
                (Word::ComparisonType, Handle::Member(Word::ComparisonType, Word::Equal).into()),
            ];
            Bag::create(cx.heap, Word::FilterItem, &fields)
        };
        let filter = (0..if entity.has_recorder { 1 } else { entity.key_length }).map(item).collect();
        let records = new_lines(cx, entity, &[]);
        let extras = Extras::default();
        let set = Self {
            table: entity.table,
            records,
            filter,
            is_marked: false,
            locks_for_update: false,
            history: SetHistory::New,
            saved: fingerprint(&cx.heap.rows(&Value::Undefined)),
            extras,
        };
        cx.heap.add(set)
    }

    /// Ties a document's set to the reference that the document has been given.
    pub fn set_recorder(heap: &mut Heap, set: &Value, recorder: &Cell, empties: bool) {
        let Some(Self { filter, records, .. }) = heap.get(set).cloned() else { return };
        Bag::set(heap, &filter[RECORDER], Word::Value, value(recorder));
        if empties {
            heap.clear_rows(&records);
        }
    }

    pub fn digest(&self, cx: &Context) -> VmResult<u64> {
        digest(cx, &cx.heap.rows(&self.records))
    }
}

#[derive(Debug, Clone, Hash)]
pub struct RecordManager {
    pub table: usize,
    pub cells: Vec<Cell>,
    /// The key of the record that it last read or wrote.
    pub selected: Option<Vec<Cell>>,
}
