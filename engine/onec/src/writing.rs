//! The pieces of a write that the prelude puts together, and the storing of objects and constants.

use crate::{
    base::{CODE, DATE, DELETION_MARK, DESCRIPTION, Entity, EntityKind, LINE, POSTED, REF, VERSION},
    failures::{not_active, stale_version},
    in_memory::{Object, RecordSet, stored_lines},
    infobase::{Infobase, code_number},
    regions::{Space, region_of},
    session::Undo,
    values::{Arguments, Handle, value},
    words::Word,
};
use std::rc::Rc;
use txlab_base::Message;
use txlab_explore::{
    trace::EventKind,
    world::{FailureKind, HaltKind},
};
use txlab_store::managed::{Cell, Region, Row, Sight};
use txlab_vm::{
    Context, Heap, Platform, Stop, Value, VmResult,
    bsl::{self, cost},
};

/// The most rows in a table.
const MAX_ROWS: usize = 30_000;

pub const PRIMITIVES: &[&str] =
    &["__begin", "__raiseifcancelled", "__store", "__erase", "__takesetstowrite", "__abort", "__commit"];

/// Each session counts its writes in its own digits. So versions never repeat after a rollback, and
/// do not depend on the order of the writers.
fn next_version(old: Option<&Row>, session: usize) -> Cell {
    let number = match old.map(|row| &row[VERSION]) {
        Some(Cell::Text(digits)) => u64::from_str_radix(digits, 16).unwrap_or(0),
        _ => 0,
    };
    Cell::text(&format!("{:016x}", number.wrapping_add(1 << (16 * (session % 4)))))
}

/// What a record set is written with: a Boolean, or a member of `РежимЗамещения`.
fn replacement_mode(mode: &Value) -> Word {
    match Handle::of(mode) {
        Some(Handle::Member(Word::ReplacementMode, word)) => word,
        _ if *mode == true.into() => Word::Replace,
        _ => Word::Append,
    }
}

fn write_mode(mode: &Value) -> Option<Word> {
    if let Handle::Member(Word::DocumentWriteMode, word) = Handle::of(mode)? { Some(word) } else { None }
}

impl Infobase {
    /// Runs one of [`PRIMITIVES`].
    pub fn write_primitive(&mut self, cx: &mut Context, key: &str, arguments: Arguments) -> VmResult<Value> {
        let (first, second) = (arguments.get(0), arguments.get(1));
        let leaving = |cx: &Context, method: &Value, stop| match method.as_text() {
            Some(method) => cx.in_method(method, stop),
            None => stop,
        };
        let base = self.base.clone();
        match key {
            "__begin" => {
                let (entity, subject) =
                    (&base.entities[written_table(cx.heap, &first)], self.subject(cx.heap, &first));
                let describe = || Message::new("onec-step-write").with("object", subject.as_str());
                self.begin_implicit(cx, entity, &describe).map_err(|stop| leaving(cx, &second, stop))?;
            }
            "__raiseifcancelled" if bsl::truth(self, cx, &first)? => {
                return Err(self.refusal(cx, &second, &arguments.get(2)));
            }
            "__store" if cx.heap.get::<RecordSet>(&first).is_some() => {
                self.store_set(cx, &first, replacement_mode(&second))?
            }
            "__store" if cx.heap.get::<Object>(&first).is_some() => {
                self.store_object(cx, &first, write_mode(&second))?
            }
            "__store" => self.store_constant(cx, &base.entities[written_table(cx.heap, &first)], &second)?,
            "__erase" => self.erase_object(cx, &first)?,
            "__takesetstowrite" => {
                let sets =
                    self.take_sets_to_write(cx, &first, write_mode(&second) == Some(Word::UndoPosting));
                return Ok(cx.heap.new_array(sets));
            }
            "__abort" => {
                let Some(error) = cx.caught() else { return Ok(Value::Undefined) };
                self.abort_implicit(cx, error.kind);
                return Err(leaving(cx, &first, Stop::Raise(error)));
            }
            "__commit" => self.commit_implicit(cx).map_err(|stop| leaving(cx, &first, stop))?,
            _ => {}
        }
        Ok(Value::Undefined)
    }

    /// What is being written, for errors and the timeline.
    pub fn subject(&self, heap: &Heap, written: &Value) -> String {
        let entity = &self.base.entities[written_table(heap, written)];
        match heap.get::<Object>(written) {
            Some(object) if entity.kind == EntityKind::Document => {
                let number = bsl::plain_text(&value(&object.cells[CODE]), self.base.settings.locale);
                format!("{} {number}", entity.name.written()).trim_end().to_owned()
            }
            Some(object) if object.cells[DESCRIPTION] != Cell::text("") => {
                self.base.presentation(entity, &object.cells)
            }
            _ => entity.full_name.clone(),
        }
    }

    fn refusal(&self, cx: &Context, written: &Value, mode: &Value) -> Stop {
        let object = cx.heap.get::<Object>(written);
        let text = match write_mode(mode) {
            Some(Word::Posting) => cx.locale.pick("Не удалось провести", "Failed to post"),
            Some(Word::UndoPosting) => {
                cx.locale.pick("Не удалось сделать непроведенным", "Failed to clear the posting of")
            }
            None if object.is_some() => cx.locale.pick("Не удалось удалить", "Failed to delete"),
            _ => cx.locale.pick("Не удалось записать", "Failed to save"),
        };
        let subject = match object {
            Some(object) => self.base.presentation(&self.base.entities[object.table], &object.cells),
            None => self.subject(cx.heap, written),
        };
        Stop::raise(FailureKind::Refused, format!("{text} \"{subject}\"!"))
    }

    /// Begins the step that stores something.
    pub fn write_step(&mut self, cx: &mut Context, key: &'static str, subject: &str) -> VmResult<()> {
        self.access(cx, &|| Message::new(key).with("object", subject))?;
        // A handler may have closed the level that the platform opened.
        if self.in_transaction(cx.client) { Ok(()) } else { Err(not_active(cx)) }
    }

    /// Ends that step.
    pub fn wrote(&mut self, cx: &mut Context, entity: &Entity, rows: &[Row], describe: &dyn Fn() -> Message) {
        self.show(cx, entity.table);
        cx.facts.largest_transaction = cx.facts.largest_transaction.max(self.changed_rows(cx.client) as u32);
        if let Some(event) = cx.emit(EventKind::Write, describe) {
            event.rows = (!rows.is_empty()).then(|| self.describe_rows(entity, rows.iter()));
        }
        self.spend(cx, self.base.settings.write_milliseconds);
    }

    pub fn next_code(&self, entity: &Entity) -> Cell {
        Cell::text(&format!("{:01$}", self.last_codes[entity.table].saturating_add(1), entity.code_length))
    }

    pub fn take_code(&mut self, entity: &Entity, code: &Cell) {
        if let Some(number) = code_number(code).filter(|&number| number > self.last_codes[entity.table]) {
            Rc::make_mut(&mut self.last_codes)[entity.table] = number;
        }
    }

    fn store_object(&mut self, cx: &mut Context, this: &Value, mode: Option<Word>) -> VmResult<()> {
        let Some(object) = cx.heap.get::<Object>(this).cloned() else { return Ok(()) };
        let base = self.base.clone();
        let entity = &base.entities[object.table];
        let is_loading = object.extras.is_loading(cx.heap);
        let mut row = object.cells.clone();
        if entity.kind == EntityKind::Document {
            check_document(cx, &row, mode, is_loading)?;
            row[POSTED] = Cell::Bool(
                mode == Some(Word::Posting) || (mode != Some(Word::UndoPosting) && row[POSTED].is_true()),
            );
        }
        self.write_step(cx, "onec-step-write", &self.subject(cx.heap, this))?;

        let is_new = object.reference().is_empty();
        let needs_code = is_new && row[CODE] == entity.empty_cell(CODE);
        if is_new {
            row[REF] = Cell::Ref(object.new_reference.unwrap_or(entity.reference(self.next_identifier(cx))));
        }
        if needs_code {
            row[CODE] = self.next_code(entity);
        }
        let old = self.lock_and_check(cx, entity, &row, is_new)?;
        if entity.unique_codes
            && !needs_code
            && !is_loading
            && old.as_ref().is_none_or(|old| old[CODE] != row[CODE])
        {
            self.check_unique(cx, entity, &row)?;
        }

        if is_new {
            self.new_identifier(cx);
        }
        self.take_code(entity, &row[CODE]);
        row[VERSION] = next_version(old.as_ref(), cx.client);
        self.put_object(cx, entity, &object, &row[REF], Some(row[..].into()))?;
        let restored = [
            (REF, true),
            (VERSION, !base.settings.rollback_keeps_object_version),
            (CODE, needs_code && !object.created_in_transaction),
            (POSTED, entity.kind == EntityKind::Document),
        ];
        let restored = restored.into_iter().filter(|&(_, is_restored)| is_restored);
        let restored = restored.map(|(field, _)| (field, object.cells[field].clone())).collect();
        self.session(cx).transaction.undo.push(Rc::new(Undo { object: this.clone(), restored }));

        let posts = mode == Some(Word::Posting);
        for set in &object.records {
            RecordSet::set_recorder(cx.heap, set, &row[REF], posts && object.records_are_used);
        }
        let records_are_used = object.records_are_used || posts;
        let written = Object { cells: row.clone(), records_are_used, ..object }.saved(cx)?;
        Object::edit(cx.heap, this, |object| *object = written);
        let subject = self.subject(cx.heap, this);
        self.wrote(cx, entity, &[row.into()], &|| {
            Message::new("onec-event-write").with("object", subject.as_str())
        });
        Ok(())
    }

    fn erase_object(&mut self, cx: &mut Context, this: &Value) -> VmResult<()> {
        let Some(object) = cx.heap.get::<Object>(this).cloned() else { return Ok(()) };
        let (base, subject) = (self.base.clone(), self.subject(cx.heap, this));
        let entity = &base.entities[object.table];
        self.write_step(cx, "onec-step-delete", &subject)?;
        self.lock_and_check(cx, entity, &object.cells, false)?;
        self.put_object(cx, entity, &object, &object.cells[REF], None)?;
        self.wrote(cx, entity, &[], &|| Message::new("onec-event-delete").with("object", subject.as_str()));
        Ok(())
    }

    /// Locks an object by its old and new values, makes the optimistic check, and returns the old row.
    fn lock_and_check(
        &mut self,
        cx: &mut Context,
        entity: &Entity,
        row: &[Cell],
        is_new: bool,
    ) -> VmResult<Option<Row>> {
        let old = self.data.get(Sight::Session(cx.client), entity.table, &row[..=REF]).cloned();
        let regions = |fields: &[usize]| -> Vec<_> {
            let rows = old.as_deref().into_iter().chain([row]);
            rows.map(|row| (Space::of(entity), region_of(row, fields.iter().copied()))).collect()
        };
        self.lock_for_write(cx, &regions(&entity.lock_fields), &regions(&[REF, CODE]))?;
        match &old {
            Some(_) if is_new => {
                let text = cx.locale.pick(
                    "Объект с такой ссылкой уже существует",
                    "An object with this reference already exists",
                );
                Err(Stop::raise(FailureKind::Duplicate, text))
            }
            Some(stored) if stored[VERSION] == row[VERSION] => Ok(old),
            None if is_new => Ok(None),
            _ => Err(stale_version(cx)),
        }
    }

    fn check_unique(&self, cx: &mut Context, entity: &Entity, row: &[Cell]) -> VmResult<()> {
        // Automatic numbering has already passed every number in use.
        if code_number(&row[CODE]).is_some_and(|number| number > self.last_codes[entity.table]) {
            return Ok(());
        }
        let others = self.data.scan(Sight::Dirty, entity.table, &[]);
        cx.charge(others.len())?;
        if others.iter().all(|other| other[CODE] != row[CODE] || other[REF] == row[REF]) {
            return Ok(());
        }
        let (code, field) =
            (bsl::plain_text(&value(&row[CODE]), cx.locale), entity.fields[CODE].name.written());
        let text = cx.locale.pick(
            format!("Значение \"{code}\" поля \"{field}\" не уникально"),
            format!("The value \"{code}\" of the field \"{field}\" is not unique"),
        );
        Err(Stop::raise(FailureKind::Duplicate, text))
    }

    /// Replaces an object's row and lines, or deletes them.
    fn put_object(
        &mut self,
        cx: &mut Context,
        entity: &Entity,
        object: &Object,
        reference: &Cell,
        row: Option<Row>,
    ) -> VmResult<()> {
        let key = std::slice::from_ref(reference);
        for (&table, lines) in entity.sections.iter().zip(&object.sections) {
            let old = self.data.scan(Sight::Session(cx.client), table, key);
            let new = if row.is_some() {
                cost::reserve(cx, cost::size(cx.heap, lines))?;
                stored_lines(cx.heap, &self.base.entities[table], lines)
            } else {
                Vec::new()
            };
            for line in old.iter().skip(new.len()) {
                self.put(cx, table, &line[..=LINE], None)?;
            }
            for mut line in new {
                line[REF] = reference.clone();
                self.put(cx, table, &line[..=LINE], Some(line[..].into()))?;
            }
        }
        self.put(cx, entity.table, key, row)?;
        if let Some(reference) = reference.as_ref() {
            self.forget_cached(cx, reference);
        }
        Ok(())
    }

    /// Writes a row, or deletes it. The database is not in the client's heap, so its size is bounded here.
    pub fn put(&mut self, cx: &mut Context, table: usize, key: &[Cell], row: Option<Row>) -> VmResult<()> {
        let cells = row.as_deref().unwrap_or(key);
        cx.charge(cells.iter().map(|cell| 10 + cell.text_bytes() / 2).sum())?;
        if self.data.entries(table) >= MAX_ROWS && row.is_some() {
            return Err(Stop::halt(
                HaltKind::Budget,
                Message::new("onec-budget-rows").with("limit", MAX_ROWS),
            ));
        }
        self.data.put(cx.client, table, key, row);
        Ok(())
    }

    fn store_constant(&mut self, cx: &mut Context, entity: &Entity, given: &Value) -> VmResult<()> {
        let row = Row::from([self.assigned(cx, entity.table, 0, given)?]);
        self.write_step(cx, "onec-step-write", &entity.full_name)?;
        let whole = [(Space::of(entity), Region::default())];
        self.lock_for_write(cx, &whole, &whole)?;
        self.put(cx, entity.table, &[], Some(row.clone()))?;
        self.wrote(cx, entity, &[row], &|| {
            Message::new("onec-event-write").with("object", entity.full_name.as_str())
        });
        Ok(())
    }

    /// The sets of a document that are marked for writing, whose marks it clears; or all, emptied.
    pub fn take_sets_to_write(&self, cx: &mut Context, document: &Value, empties: bool) -> Vec<Value> {
        let made = cx.heap.get::<Object>(document).map(|object| object.records.clone()).unwrap_or_default();
        let mut sets = if empties { self.register_records(cx, document) } else { made };
        sets.retain(|set| {
            let Some(RecordSet { is_marked, records, .. }) = cx.heap.get_mut(set) else { return false };
            let (was_marked, records) = (std::mem::take(is_marked), records.clone());
            if empties {
                cx.heap.clear_rows(&records);
            }
            was_marked || empties
        });
        sets
    }
}

/// The table of an object, a record set or a constant's manager.
fn written_table(heap: &Heap, written: &Value) -> usize {
    match Handle::of(written) {
        Some(Handle::Manager(table)) => table,
        _ => heap
            .get::<Object>(written)
            .map(|object| object.table)
            .or(heap.get::<RecordSet>(written).map(|set| set.table))
            .unwrap_or(0),
    }
}

fn check_document(cx: &Context, row: &[Cell], mode: Option<Word>, is_loading: bool) -> VmResult<()> {
    let text = if row[DATE] == Cell::Date(0) {
        cx.locale.pick(
            "Значение поля \"Дата\" не может быть пустой датой",
            "The field \"Date\" cannot be an empty date",
        )
    } else if mode == Some(Word::Posting) && row[DELETION_MARK].is_true() {
        cx.locale.pick(
            "Документ, помеченный на удаление, не может быть проведен",
            "A document marked for deletion cannot be posted",
        )
    } else if mode != Some(Word::Write) && is_loading {
        cx.locale.pick(
            "Проведение и его отмена недопустимы в режиме загрузки данных",
            "Posting and its clearing are not allowed while data is being loaded",
        )
    } else {
        return Ok(());
    };
    Err(Stop::raise(FailureKind::Database, text))
}
