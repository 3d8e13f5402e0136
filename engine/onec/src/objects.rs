//! A catalog item or a document in memory.

use crate::{
    base::{CODE, DATE, DELETION_MARK, Entity, EntityKind, POSTED, REF, VERSION},
    failures::stale_version,
    in_memory::{Extras, Object, RecordSet, Stored, add_lines, new_lines, stored_lines},
    infobase::{Infobase, unshared},
    references::absent_field,
    values::{Arguments, Bag, Handle, cell, value},
    words::Word,
};
use txlab_store::managed::{Cell, Row, Sight};
use txlab_vm::{Context, Name, Platform, Reply, Stop, Value, VmResult, bsl, shortened};

impl Infobase {
    pub fn new_object(&self, cx: &mut Context, entity: &Entity, stored: Option<Stored>) -> VmResult<Value> {
        let lines = |(index, &table): (usize, &usize)| {
            new_lines(
                cx,
                &self.base.entities[table],
                stored.as_ref().map_or(&[], |stored| &stored.sections[index]),
            )
        };
        let object = Object {
            table: entity.table,
            sections: entity.sections.iter().enumerate().map(lines).collect(),
            cells: stored.map_or_else(|| entity.empty_row(), |stored| stored.row.to_vec()),
            records: Vec::new(),
            records_are_used: false,
            extras: Extras::default(),
            new_reference: None,
            created_in_transaction: self.in_transaction(cx.client),
            saved: 0,
            is_assigned: false,
        };
        let object = object.saved(cx)?;
        Ok(cx.heap.add(object))
    }

    pub fn copy_object(&self, cx: &mut Context, entity: &Entity, stored: Stored) -> VmResult<Value> {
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

    /// An attribute or a tabular section.
    pub fn object_data(&self, object: &Object, name: &Name) -> VmResult<Option<Value>> {
        let entity = &self.base.entities[object.table];
        if let Some(field) = entity.field(name.key()) {
            return Ok(Some(value(&object.cells[field])));
        }
        match entity.sections.iter().position(|&table| self.base.entities[table].name == *name) {
            Some(section) => Ok(Some(object.sections[section].clone())),
            None => absent_field(entity, name),
        }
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
            Word::Modified => result = (object.is_assigned || object.digest(cx)? != object.saved).into(),
            Word::Metadata => result = Handle::Metadata(entity.table).into(),
            Word::Copy => {
                let lines = |(&table, lines): (&usize, &Value)| {
                    stored_lines(cx.heap, &base.entities[table], lines).into_iter().map(Row::from).collect()
                };
                let sections = entity.sections.iter().zip(&object.sections).map(lines).collect();
                result = self.copy_object(cx, entity, Stored { row: object.cells.into(), sections })?;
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
                let prefix = arguments.get(0).as_text().map(str::trim_end).unwrap_or_default().to_owned();
                let code = if prefix.is_empty() {
                    self.next_code(entity)
                } else {
                    self.take_prefixed_code(cx, entity, &prefix)?
                };
                self.take_code(entity, &code);
                Object::edit(cx.heap, this, |object| object.cells[CODE] = code);
            }
            Word::PointInTime => {
                let fields =
                    [(Word::Date, value(&object.cells[DATE])), (Word::Ref, Handle::Ref(reference).into())];
                result = Bag::create(cx.heap, Word::PointInTime, &fields);
            }
            _ => return Ok(None),
        }
        Ok(Some(result.into()))
    }

    /// The next code after the highest that starts with this prefix.
    fn take_prefixed_code(&mut self, cx: &Context, entity: &Entity, prefix: &str) -> VmResult<Cell> {
        let width = entity.code_length.saturating_sub(prefix.chars().count());
        if width == 0 {
            return Err(Stop::unsupported(&shortened(prefix, entity.code_length)));
        }
        let rows = self.filtered(cx, Sight::Dirty, entity, &Vec::new())?;
        let number = |row: &Row| value(&row[CODE]).as_text()?.strip_prefix(prefix)?.parse::<u64>().ok();
        let reserved = unshared(&mut self.last_prefixed_codes, &mut self.kept_bytes);
        let last = reserved.entry((entity.table, prefix.into())).or_default();
        *last = rows.iter().filter_map(number).fold(*last, u64::max).saturating_add(1);
        Ok(Cell::text(&format!("{prefix}{last:0width$}")))
    }

    /// A new object has nothing to read, and is emptied.
    fn reread(&mut self, cx: &mut Context, this: &Value, object: &Object) -> VmResult<()> {
        let base = self.base.clone();
        let entity = &base.entities[object.table];
        let stored = if object.reference().is_empty() {
            Stored { row: entity.empty_row().into(), sections: vec![Vec::new(); entity.sections.len()] }
        } else {
            self.read_object(cx, object.reference(), false)?.ok_or_else(|| stale_version(cx))?
        };
        for ((&table, lines), rows) in entity.sections.iter().zip(&object.sections).zip(&stored.sections) {
            cx.heap.clear_rows(lines);
            add_lines(cx.heap, &base.entities[table], lines, rows);
        }
        let fresh = Object { cells: stored.row.to_vec(), records: Vec::new(), ..object.clone() }.saved(cx)?;
        Object::edit(cx.heap, this, |object| *object = fresh);
        Ok(())
    }
}
