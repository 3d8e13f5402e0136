//! The committed data as the grader compares it: without what two right answers may leave different.

use super::{
    base::{ACTIVE, CODE, Entity, EntityKind, LINE, RECORD_TYPE, REF, VERSION},
    infobase::Infobase,
    query::{Moment, balances},
};
use txlab_explore::world::{Datum, Table};
use txlab_store::managed::{Cell, Reference, Row, Sight};
use txlab_vm::Host;

const HOUR: i64 = 3_600;

impl Infobase {
    pub fn contents(&self) -> Vec<Table> {
        self.base
            .entities
            .iter()
            .filter(|entity| entity.kind != EntityKind::Enum)
            .map(|entity| self.table(entity))
            .collect()
    }

    fn table(&self, entity: &Entity) -> Table {
        let mut rows = self.data.scan(Sight::Committed, entity.table, &[]);
        let mut fields: Vec<usize> = (0..entity.fields.len()).collect();
        let mut key_length = entity.key_length;
        match entity.kind {
            EntityKind::Catalog | EntityKind::Document => {
                fields.retain(|field| ![REF, VERSION, CODE].contains(field));
                fields.insert(0, CODE);
            }
            // How a document splits an amount between its records makes no difference.
            EntityKind::Accumulation => {
                fields.retain(|field| {
                    ![LINE, ACTIVE, RECORD_TYPE].contains(field) && *field < entity.resources.start
                });
                let resources: Vec<usize> = entity.resources.clone().collect();
                rows = balances(entity, &rows, Moment::default(), &fields, &resources, self.locale())
                    .unwrap_or_default();
                key_length = fields.len();
                fields.extend(resources);
            }
            // A record of zeros reads as no record does, unless it hides an earlier one.
            EntityKind::Information if entity.period.is_none() && !entity.resources.is_empty() => {
                rows.retain(|row| {
                    entity.resources.clone().any(|field| row[field] != entity.empty_cell(field))
                });
            }
            _ => {}
        }
        let cells = |row: &Row| match entity.kind {
            EntityKind::Accumulation => row.iter().map(|cell| self.datum(cell)).collect(),
            _ => fields.iter().map(|&field| self.datum(&row[field])).collect(),
        };
        Table {
            name: entity.full_name.clone(),
            columns: fields.iter().map(|&field| entity.fields[field].name.written().to_owned()).collect(),
            key: (0..key_length).collect(),
            generates_keys: entity.kind.is_object(),
            rows: rows.iter().map(cells).collect(),
        }
    }

    /// The minute depends on who waited for whom, so a date is only its hour.
    fn datum(&self, cell: &Cell) -> Datum {
        match cell {
            Cell::Bool(value) => Datum::Bool(*value),
            Cell::Number(value) => Datum::Number(*value),
            Cell::Text(text) => Datum::Text(text.to_string()),
            Cell::Date(0) | Cell::Null | Cell::Undefined => Datum::Nothing,
            Cell::Date(seconds) => Datum::Text(self.cell_text(&Cell::Date(seconds - seconds % HOUR))),
            Cell::Ref(reference) => {
                Datum::Text(self.object_name(*reference).unwrap_or_else(|| self.cell_text(cell)))
            }
        }
    }

    /// A code tells namesakes apart. What a client has made is known by that client, since its code depends on the order.
    fn object_name(&self, reference: Reference) -> Option<String> {
        let entity = self.base.entity_of(reference).filter(|entity| entity.kind.is_object())?;
        let cell = Cell::Ref(reference);
        let row = self.data.get(Sight::Committed, entity.table, std::slice::from_ref(&cell))?;
        match self.maker(reference.id) {
            Some(client) => Some(format!("{} [{client}]", entity.name.written())),
            None if entity.kind == EntityKind::Catalog => {
                Some(format!("{} {}", self.cell_text(&cell), self.cell_text(&row[CODE])))
            }
            None => None,
        }
    }

    /// The client that [`Self::next_identifier`] gave this identifier to.
    fn maker(&self, id: u64) -> Option<&str> {
        self.names.get(usize::try_from(id >> 32).ok()?.checked_sub(2)?).map(String::as_str)
    }
}
