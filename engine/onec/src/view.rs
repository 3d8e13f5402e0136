//! The platform's state as the timeline shows it.

use crate::{
    base::{ACTIVE, CODE, DATE, DELETION_MARK, Entity, EntityKind, LINE, POSTED, REF, VERSION},
    infobase::Infobase,
    query::{Moment, balances},
    regions::{SPLITTER, Space},
    values::{Handle, value},
    words::Word,
};
use std::collections::BTreeSet;
use txlab_base::Message;
use txlab_explore::trace::{LockView, RowView, Rows, Snapshot, TableView, VersionView};
use txlab_store::managed::{Cell, Condition, Lock, Mode, Row, RowHistory, Sight};
use txlab_vm::{
    Heap, Host, Platform,
    bsl::{cost, plain_text},
    shortened,
};

/// The most rows of a table or a result, and the most locks of a client, that are drawn.
const MOST_SHOWN: usize = 50;
const LONGEST_TEXT: usize = 200;

/// A larger table is only counted, since every frame would go through all its rows.
const LARGEST_TABLE: usize = 2_000;

/// What going through one row counts for.
const ROW_WORK: usize = 16;

/// The fields that say something to a reader.
fn shown_fields(entity: &Entity) -> Vec<usize> {
    let is_hidden = |field: usize| match entity.kind {
        EntityKind::Catalog => matches!(field, REF | VERSION | DELETION_MARK),
        EntityKind::Document => {
            matches!(field, REF | VERSION | DELETION_MARK | DATE)
                || (field == POSTED && entity.registers.is_empty())
        }
        EntityKind::Accumulation => matches!(field, LINE | ACTIVE) || entity.period == Some(field),
        EntityKind::Information => entity.has_recorder && matches!(field, LINE | ACTIVE),
        _ => false,
    };
    (0..entity.fields.len()).filter(|&field| !is_hidden(field)).collect()
}

fn column_names(entity: &Entity, fields: &[usize]) -> Vec<String> {
    fields.iter().map(|&field| entity.fields[field].name.written().to_owned()).collect()
}

/// The last row of a list that was cut short.
fn more_rows(total: usize, width: usize) -> Option<Vec<String>> {
    let mut row = vec![String::new(); width];
    *row.first_mut()? = format!("… +{}", total.checked_sub(MOST_SHOWN).filter(|&rest| rest > 0)?);
    Some(row)
}

impl Infobase {
    pub fn client_names(&self, clients: &[usize]) -> String {
        let other = self.locale().pick("другого пользователя", "of another user");
        let names: Vec<_> =
            clients.iter().map(|&client| self.names.get(client).map_or(other, String::as_str)).collect();
        names.join(", ")
    }

    /// A document is shown without its date, to keep tables narrow.
    pub fn cell_text(&self, cell: &Cell) -> String {
        let document = cell.as_ref().and_then(|reference| {
            let entity =
                self.base.entity_of(reference).filter(|entity| entity.kind == EntityKind::Document)?;
            let key = std::slice::from_ref(cell);
            let row = self.data.get(Sight::Dirty, entity.table, key).or(self.data.get(
                Sight::Committed,
                entity.table,
                key,
            ))?;
            Some(format!("{} {}", entity.name.written(), self.cell_text(&row[CODE])))
        });
        document.unwrap_or_else(|| match (cell, Handle::of(&value(cell))) {
            (Cell::Null, _) => "NULL".to_owned(),
            (Cell::Text(text), _) => shortened(text, LONGEST_TEXT),
            (_, Some(handle)) => self.peek(&Heap::default(), &handle.into()),
            _ => plain_text(&value(cell), self.locale()),
        })
    }

    fn texts(&self, row: &[Cell], fields: &[usize]) -> Vec<String> {
        fields.iter().map(|&field| self.cell_text(&row[field])).collect()
    }

    pub fn describe_result(&self, columns: Vec<String>, rows: &[&Row], fields: &[usize]) -> Rows {
        let shown = rows.iter().take(MOST_SHOWN).map(|row| self.texts(row, fields));
        Rows { rows: shown.chain(more_rows(rows.len(), columns.len())).collect(), columns }
    }

    pub fn describe_rows<'a>(&self, entity: &Entity, rows: impl Iterator<Item = &'a Row>) -> Rows {
        let fields = shown_fields(entity);
        self.describe_result(column_names(entity, &fields), &rows.collect::<Vec<_>>(), &fields)
    }

    pub fn space_name(&self, space: u32) -> String {
        let space = Space::decode(space);
        let name = &self.base.entities[space.table].full_name;
        if space.record_sets {
            format!("{name}.{}", Word::RecordSet.text(self.locale()))
        } else {
            name.clone()
        }
    }

    fn lock_target(&self, lock: &Lock) -> Message {
        let space = Space::decode(lock.space);
        let end = |end: &Option<Cell>| end.as_ref().map(|end| self.cell_text(end)).unwrap_or_default();
        let mut conditions = Vec::new();
        let mut is_split = false;
        for (field, condition) in lock.region.conditions() {
            is_split |= *field == SPLITTER;
            let Some(field) = self.base.entities[space.table].fields.get(usize::from(*field)) else {
                continue;
            };
            conditions.push(match condition {
                Condition::Equal(wanted) => format!("{} = {}", field.name.written(), self.cell_text(wanted)),
                Condition::Range(low, high) => {
                    format!("{} = [{}…{}]", field.name.written(), end(low), end(high))
                }
            });
        }
        let target = match (conditions.is_empty(), is_split) {
            (true, _) => Message::new("onec-lock-whole"),
            (_, true) => Message::new("onec-lock-split").with("fields", conditions.join(", ")),
            _ => Message::new("onec-lock-region").with("fields", conditions.join(", ")),
        };
        let target = target.with("space", self.space_name(lock.space));
        match lock.mode {
            Mode::Update => Message::new("onec-lock-dbms-update").with("target", target),
            _ if space.dbms => Message::new("onec-lock-dbms").with("target", target),
            _ => target,
        }
    }

    pub fn describe_request(&self, locks: &[Lock]) -> Message {
        let Some(first) = locks.first() else { return Message::new("onec-event-lock-nothing") };
        let key =
            if first.mode == Mode::Shared { "onec-event-lock-shared" } else { "onec-event-lock-exclusive" };
        Message::new(key).with("target", self.lock_target(first)).with("more", locks.len() - 1)
    }

    pub fn describe_state(&self, snapshot: &mut Snapshot) {
        for (view, session) in snapshot.clients.iter_mut().zip(&self.sessions) {
            view.depth = (session.transaction.depth - session.transaction.unseen) as i32;
            view.failed = session.transaction.failed;
        }
        // The rows' texts and the locks are gone through too, and memory is a bound on both.
        self.viewing_work.update(|work| work + self.memory() / cost::COPIED_BYTES as u64);
        let is_shown = |entity: &&Entity| {
            let table = entity.parent.unwrap_or(entity.table);
            self.base
                .shown_tables
                .as_ref()
                .map_or(self.shown >> table & 1 == 1, |chosen| chosen.contains(&table))
        };
        for entity in
            self.base.entities.iter().filter(is_shown).filter(|entity| entity.kind != EntityKind::Enum)
        {
            let entries = self.data.entries(entity.table);
            if entries > LARGEST_TABLE {
                let rows = vec![self.row_view(Some(vec![format!("… +{entries}")]), Vec::new())];
                snapshot.tables.push(TableView {
                    name: entity.full_name.clone(),
                    columns: vec![String::new()],
                    rows,
                });
                continue;
            }
            let passes = if entity.kind == EntityKind::Accumulation { self.sessions.len() + 2 } else { 1 };
            self.viewing_work.update(|work| work + (entries * passes * ROW_WORK) as u64);
            if entity.kind == EntityKind::Accumulation {
                snapshot.tables.push(self.balance_view(entity));
            }
            let view = self.table_view(entity);
            if entity.kind != EntityKind::Section || !view.rows.is_empty() {
                snapshot.tables.push(view);
            }
        }
        for client in 0..self.names.len() {
            let mut add = |target, exclusive, granted| {
                snapshot.locks.push(LockView { client, target, exclusive, granted })
            };
            if self.exclusive == Some(client) {
                add(Message::new("onec-lock-infobase"), true, true);
            }
            for lock in self.object_locks.iter().filter(|lock| lock.client == client).take(MOST_SHOWN) {
                add(
                    Message::new("onec-lock-object")
                        .with("object", self.cell_text(&Cell::Ref(lock.reference))),
                    true,
                    true,
                );
            }
            let held = self.locks.held(client);
            for lock in held.iter().take(MOST_SHOWN) {
                add(self.lock_target(lock), lock.mode != Mode::Shared, true);
            }
            if held.len() > MOST_SHOWN {
                add(Message::new("onec-lock-more").with("count", held.len() - MOST_SHOWN), true, true);
            }
            for lock in self.locks.requested(client).iter().take(MOST_SHOWN) {
                add(self.lock_target(lock), lock.mode != Mode::Shared, false);
            }
        }
    }

    /// The versions of a row: the committed one, and those of the clients who have changed it.
    fn row_view(
        &self,
        committed: Option<Vec<String>>,
        changes: Vec<(usize, Option<Vec<String>>)>,
    ) -> RowView {
        let clients = 0..self.names.len();
        let seen = |client: usize| match self.sight(client) {
            Sight::Dirty => changes.first().map(|(writer, _)| *writer),
            _ => changes.iter().any(|(writer, _)| *writer == client).then_some(client),
        };
        let version = |uncommitted_by: Option<usize>, values| {
            let seen_by = clients.clone().filter(|&client| seen(client) == uncommitted_by).collect();
            VersionView { values, uncommitted_by, seen_by }
        };
        let committed = committed.map(|values| version(None, Some(values)));
        let changed = changes.iter().map(|(writer, values)| version(Some(*writer), values.clone()));
        RowView { versions: committed.into_iter().chain(changed).collect() }
    }

    fn table_view(&self, entity: &Entity) -> TableView {
        let history = self.data.history(entity.table);
        let mut fields = shown_fields(entity);
        let is_marked = |row: &Row| entity.kind.is_object() && row[DELETION_MARK].is_true();
        let has_marks = |key: &RowHistory| {
            key.committed.iter().chain(key.uncommitted.iter().flat_map(|(_, row)| row)).any(is_marked)
        };
        if history.iter().any(has_marks) {
            fields.push(DELETION_MARK);
        }
        let texts = |row: &Option<Row>| row.as_ref().map(|row| self.texts(row, &fields));
        let view = |key: &RowHistory| {
            self.row_view(
                texts(&key.committed),
                key.uncommitted.iter().map(|(writer, row)| (*writer, texts(row))).collect(),
            )
        };
        let more = more_rows(history.len(), fields.len()).map(|row| self.row_view(Some(row), Vec::new()));
        let rows = history.iter().take(MOST_SHOWN).map(view).chain(more).collect();
        TableView { name: entity.full_name.clone(), columns: column_names(entity, &fields), rows }
    }

    /// Each client's balance is the committed one with that client's own records.
    fn balance_view(&self, entity: &Entity) -> TableView {
        let (dimensions, resources): (Vec<_>, Vec<_>) =
            (entity.dimensions.clone().collect(), entity.resources.clone().collect());
        let read = |sight| {
            let records = self.data.scan(sight, entity.table, &[]);
            balances(entity, &records, Moment::default(), &dimensions, &resources, self.locale())
                .unwrap_or_default()
        };
        let committed = read(Sight::Committed);
        let own: Vec<_> = (0..self.names.len()).map(|client| read(Sight::Session(client))).collect();
        // A balance that has reached zero stays in view.
        let history = self.data.history(entity.table);
        let records = history
            .iter()
            .flat_map(|key| key.committed.iter().chain(key.uncommitted.iter().flat_map(|(_, row)| row)));
        let keys: BTreeSet<_> = records.map(|row| row[entity.dimensions.clone()].to_vec()).collect();
        let fields: Vec<_> = (0..dimensions.len() + resources.len()).collect();
        let view = |key: &Vec<Cell>| {
            let find = |rows: &[Row]| {
                let zero = || key.iter().cloned().chain(resources.iter().map(|_| Cell::integer(0))).collect();
                Some(self.texts(
                    &rows.iter().find(|row| row.starts_with(key)).cloned().unwrap_or_else(zero),
                    &fields,
                ))
            };
            let balance = find(&committed);
            let changes =
                own.iter().map(|rows| find(rows)).enumerate().filter(|(_, seen)| *seen != balance).collect();
            self.row_view(balance, changes)
        };
        let more = more_rows(keys.len(), fields.len()).map(|row| self.row_view(Some(row), Vec::new()));
        TableView {
            name: format!("{}.{}", entity.full_name, self.locale().pick("Остатки", "Balance")),
            columns: column_names(entity, &[&dimensions[..], &resources].concat()),
            rows: keys.iter().take(MOST_SHOWN).map(view).chain(more).collect(),
        }
    }
}
