//! Reads the starting data.

use super::{
    Base, CODE, DATE, Entity, EntityKind, LINE, RECORDER, REF, VERSION, first_version,
    node::{Node, Read},
};
use crate::{
    values::{Handle, cell},
    words::Word,
};
use serde_json::Value as Json;
use txlab_base::{Case, Message};
use txlab_store::managed::{Cell, Data, Reference, Sight};
use txlab_vm::Date;

/// The date of documents and records that state none: the first day of the virtual clock's month.
const OPENING_DATE: Cell = Cell::Date(Date::START.0 - 14 * Date::DAY);

struct Loader<'a> {
    base: &'a Base,
    data: Data,
    /// For each table of objects, their declarations in order of code. The position gives the reference.
    objects: Vec<Vec<Node<'a>>>,
}

impl Base {
    pub(super) fn read_data(&self, node: &Node) -> Read<Data> {
        let objects = self.entities.iter().map(|_| Vec::new()).collect();
        let mut loader = Loader { base: self, data: Data::new(self.entities.len(), 1), objects };
        let mut others = Vec::new();
        for table in node.entries()? {
            let unknown = || table.error(Message::new("onec-base-unknown-name").with("name", table.key));
            let entity = self
                .by_full_name(table.key)
                .filter(|entity| entity.kind != EntityKind::Enum)
                .ok_or_else(unknown)?;
            if entity.kind.is_object() {
                let objects = &mut loader.objects[entity.table];
                objects
                    .extend(table.entries()?.into_iter().filter(|object| *object.value != Json::Bool(false)));
                objects.sort_by_key(|object| object.key);
            } else {
                others.push((entity, table));
            }
        }
        for entity in &self.entities {
            loader.load_objects(entity)?;
        }
        for (entity, table) in others {
            if entity.kind == EntityKind::Constant {
                loader.put(entity, vec![loader.cell(entity, 0, &table)?]);
            } else {
                loader.load_records(entity, &table)?;
            }
        }
        loader.data.commit(0);
        Ok(loader.data)
    }
}

impl Loader<'_> {
    fn put(&mut self, entity: &Entity, row: Vec<Cell>) {
        self.data.put(0, entity.table, &row[..entity.key_length], Some(row[..].into()));
    }

    /// Also gives enumerations their rows, and constants their empty values.
    fn load_objects(&mut self, entity: &Entity) -> Read<()> {
        if entity.kind == EntityKind::Constant {
            self.put(entity, entity.empty_row());
        }
        for order in 0..entity.values.len() as u64 {
            self.put(entity, vec![Cell::Ref(entity.reference(order + 1)), Cell::integer(order)]);
        }
        let mut rows = Vec::new();
        for (node, id) in self.objects[entity.table].iter().zip(1..) {
            let mut row = self.row(entity, node)?;
            row[REF] = Cell::Ref(entity.reference(id));
            row[VERSION] = first_version();
            row[CODE] = Cell::text(node.key);
            if entity.kind == EntityKind::Document && row[DATE] == Cell::Date(0) {
                row[DATE] = OPENING_DATE;
            }
            for entry in node.entries()? {
                let Some(section) = self.base.section(entity, &entry.key.lower()) else { continue };
                for (node, number) in entry.items()?.iter().zip(1..) {
                    let mut line = self.row(section, node)?;
                    (line[REF], line[LINE]) = (row[REF].clone(), Cell::integer(number));
                    rows.push((section, line));
                }
            }
            rows.push((entity, row));
        }
        rows.into_iter().for_each(|(entity, row)| self.put(entity, row));
        Ok(())
    }

    fn load_records(&mut self, entity: &Entity, table: &Node) -> Read<()> {
        let mut lines = std::collections::BTreeMap::new();
        for node in table.items()? {
            let mut row = self.row(entity, &node)?;
            if let Some(period) = entity.period.filter(|&period| row[period] == Cell::Date(0)) {
                row[period] = OPENING_DATE;
            }
            if entity.has_recorder {
                let line = lines.entry(vec![row[RECORDER].clone()]).or_insert(0usize);
                *line += 1;
                row[LINE] = Cell::integer(*line as u64);
            }
            if self.data.get(Sight::Session(0), entity.table, &row[..entity.key_length]).is_some() {
                return Err(node.error(Message::new("onec-base-duplicate")));
            }
            self.put(entity, row);
        }
        Ok(())
    }

    fn row(&self, entity: &Entity, node: &Node) -> Read<Vec<Cell>> {
        let mut row = entity.empty_row();
        for entry in node.entries()? {
            let key = entry.key.lower();
            if let Some(field) = entity.field(&key) {
                row[field] = self.cell(entity, field, &entry)?;
            } else if self.base.section(entity, &key).is_none() {
                let known: Vec<_> = entity.fields.iter().map(|field| field.name.written()).collect();
                return Err(entry.unknown_key(&known));
            }
        }
        Ok(row)
    }

    fn cell(&self, entity: &Entity, field: usize, node: &Node) -> Read<Cell> {
        Ok(match (entity.empty_cell(field), node.value) {
            (Cell::Undefined, _) if entity.has_recorder && field == RECORDER => {
                let (document, number) = node.text()?.split_once('.').ok_or_else(|| node.unknown())?;
                let document = self.base.find(EntityKind::Document, &document.lower());
                Cell::Ref(
                    document
                        .and_then(|document| self.find(document, number))
                        .ok_or_else(|| node.unknown())?,
                )
            }
            (Cell::Bool(_), _) | (Cell::Undefined, Json::Bool(_)) => Cell::Bool(node.flag(false)?),
            (Cell::Number(_), _) | (Cell::Undefined, Json::Number(_)) => Cell::Number(node.number()?),
            (Cell::Date(_), _) => {
                let date = Date::from_digits(node.text()?);
                Cell::Date(date.ok_or_else(|| node.error(Message::new("onec-base-expected-date")))?.0)
            }
            (Cell::Ref(empty), _) => {
                let text = node.text()?;
                let found = match self.base.entity_of(empty) {
                    Some(_) if text.is_empty() => Some(Cell::Ref(empty)),
                    Some(target) => self.find(target, text).map(Cell::Ref),
                    None => Word::of_text(text)
                        .and_then(|word| Handle::member(Word::AccumulationRecordType, word))
                        .and_then(|member| cell(&member.into())),
                };
                found.ok_or_else(|| node.unknown())?
            }
            _ => Cell::text(node.text()?),
        })
    }

    fn find(&self, target: &Entity, code: &str) -> Option<Reference> {
        if target.kind == EntityKind::Enum {
            return target.enum_value(&code.lower());
        }
        let position = self.objects[target.table].binary_search_by_key(&code, |object| object.key).ok()?;
        Some(target.reference(position as u64 + 1))
    }
}
