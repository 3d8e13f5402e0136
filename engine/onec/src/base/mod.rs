//! The declared base: settings and metadata, which never change during a run.

mod data;
mod metadata;
mod node;
mod settings;

pub use crate::kinds::EntityKind;
pub use settings::{DISPUTED, Dbms, LockMode, Settings};

use super::{
    values::{Handle, cell},
    words::Word,
};
use node::Node;
use std::{ops::Range, rc::Rc};
use txlab_base::Case;
use txlab_explore::world::Halt;
use txlab_store::managed::{Cell, Data, Reference};
use txlab_vm::{Column, Locale, Name, Type, Value};

/// The most tables in a base, tabular sections included.
pub const MAX_TABLES: usize = 128;

/// In bytes. `РегистрНакопленияМенеджерЗаписи` fits with room to spare.
const LONGEST_TYPE_PREFIX: usize = 100;

// Where the standard fields of catalogs and documents are. A document's number is its code.
pub const REF: usize = 0;
pub const VERSION: usize = 1;
pub const DELETION_MARK: usize = 2;
pub const CODE: usize = 3;
pub const DESCRIPTION: usize = 4;
pub const DATE: usize = 4;
pub const POSTED: usize = 5;

// The same for registers that have a recorder. Tabular sections start with a reference and a line too.
pub const RECORDER: usize = 0;
pub const LINE: usize = 1;
pub const ACTIVE: usize = 2;
pub const RECORD_TYPE: usize = 3;

/// A metadata object or a tabular section, and the table that stores it.
#[derive(Debug)]
pub struct Entity {
    pub table: usize,
    pub kind: EntityKind,
    pub name: Name,
    /// Such as `Справочник.Товары`, in the base's language.
    pub full_name: String,
    pub fields: Vec<Column>,
    /// How many leading fields identify a row.
    pub key_length: usize,
    /// What a tabular section or a record set shows in memory: these fields, as these columns.
    pub line_fields: Vec<usize>,
    pub line_columns: Rc<Vec<Column>>,
    pub parent: Option<usize>,
    pub sections: Vec<usize>,
    pub registers: Vec<usize>,
    /// The fields of its lock space.
    pub lock_fields: Vec<usize>,
    pub automatic_locks: bool,
    pub code_length: usize,
    pub unique_codes: bool,
    pub has_recorder: bool,
    pub split_totals: bool,
    pub period: Option<usize>,
    pub dimensions: Range<usize>,
    pub resources: Range<usize>,
    /// Of an enumeration.
    pub values: Vec<Name>,
    /// The owner of its module, as the setup spells it.
    pub module: Option<String>,
}

pub fn first_version() -> Cell {
    Cell::text("0000000000000000")
}

pub fn is_named(column: &Column, key: &str) -> bool {
    column.name.key() == key || column.alias.as_ref().is_some_and(|alias| alias.key() == key)
}

impl Entity {
    /// `key` is in lower case.
    pub fn field(&self, key: &str) -> Option<usize> {
        self.fields.iter().position(|field| is_named(field, key))
    }

    pub fn empty_cell(&self, field: usize) -> Cell {
        cell(&self.fields[field].types.empty_value()).unwrap_or(Cell::Undefined)
    }

    pub fn empty_row(&self) -> Vec<Cell> {
        (0..self.fields.len()).map(|field| self.empty_cell(field)).collect()
    }

    pub fn reference(&self, id: u64) -> Reference {
        Reference { table: self.table as u16, id }
    }

    pub fn enum_value(&self, key: &str) -> Option<Reference> {
        let position = self.values.iter().position(|value| value.key() == key)?;
        Some(self.reference(position as u64 + 1))
    }

    /// The type of its references, objects, record sets or managers.
    pub fn type_of(&self, role: Word, locale: Locale) -> Type {
        let name = |locale| {
            format!("{}{}.{}", self.kind.words().0.text(locale), role.text(locale), self.name.written())
        };
        if role == Word::Ref {
            Type::new(&name(Locale::Ru), self.name.written(), Handle::Ref(self.reference(0)).into())
        } else {
            Type::new(&name(Locale::Ru), &name(locale), Value::Undefined)
        }
    }
}

#[derive(Debug)]
pub struct Base {
    pub settings: Settings,
    pub entities: Vec<Entity>,
    /// The tables that the author chose for the timeline.
    pub shown_tables: Option<Vec<usize>>,
}

impl Base {
    /// Reads the declaration, and its starting data.
    pub fn read(declaration: &serde_json::Value) -> Result<(Self, Data), Halt> {
        let root = Node::root(declaration);
        let metadata_keys = metadata::KEYS.map(|(key, _)| key);
        root.allow(&[settings::KEYS, DISPUTED, &metadata_keys, &["data", "shown_tables"]].concat())?;
        let mut base = Self { settings: Settings::read(&root)?, entities: Vec::new(), shown_tables: None };
        base.read_metadata(&root)?;
        let shown = root.get("shown_tables");
        if shown.is_present() {
            let table =
                |node: &Node| Ok(base.by_full_name(node.text()?).ok_or_else(|| node.unknown())?.table);
            base.shown_tables = Some(shown.items()?.iter().map(table).collect::<Result<_, Halt>>()?);
        }
        let data = base.read_data(&root.get("data"))?;
        Ok((base, data))
    }

    /// `key` is in lower case.
    pub fn find(&self, kind: EntityKind, key: &str) -> Option<&Entity> {
        self.entities.iter().find(|entity| entity.kind == kind && entity.name.key() == key)
    }

    /// From the two parts of a full name, in lower case.
    pub fn by_parts(&self, kind: &str, name: &str) -> Option<&Entity> {
        let word = Word::find(kind)?;
        self.find(EntityKind::NAMED.into_iter().find(|kind| kind.words().0 == word)?, name)
    }

    pub fn by_full_name(&self, full_name: &str) -> Option<&Entity> {
        let key = full_name.trim().lower();
        let (kind, name) = key.split_once('.')?;
        self.by_parts(kind, name)
    }

    pub fn section(&self, entity: &Entity, key: &str) -> Option<&Entity> {
        entity.sections.iter().map(|&table| &self.entities[table]).find(|section| section.name.key() == key)
    }

    /// What a reference points into, unless it is some other immutable value of the platform.
    pub fn entity_of(&self, reference: Reference) -> Option<&Entity> {
        self.entities.get(usize::from(reference.table))
    }

    /// From a name such as `СправочникСсылка.Товары`, in lower case.
    pub fn find_type(&self, key: &str) -> Option<Type> {
        let (head, name) = key.split_once('.')?;
        let roles = [Word::Ref, Word::Object, Word::Manager, Word::RecordSet, Word::RecordManager];
        head.char_indices().take_while(|_| head.len() <= LONGEST_TYPE_PREFIX).find_map(|(at, _)| {
            let role = Word::find(&head[at..]).filter(|role| roles.contains(role))?;
            Some(self.by_parts(&head[..at], name)?.type_of(role, self.settings.locale))
        })
    }

    /// From the parts of a name such as `Перечисление.Статусы.Новый`, in lower case.
    pub fn predefined(&self, path: &[&str]) -> Option<Value> {
        match *path {
            [kind, name, value] => {
                let entity = self.by_parts(kind, name)?;
                let is_empty = Word::find(value) == Some(Word::EmptyRef);
                let reference = if is_empty { Some(entity.reference(0)) } else { entity.enum_value(value) };
                reference.map(|reference| Handle::Ref(reference).into())
            }
            [set, member] => Handle::member(Word::find(set)?, Word::find(member)?).map(Value::from),
            _ => None,
        }
    }
}
