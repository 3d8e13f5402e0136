//! The platform's values as the machine holds them.

use crate::{kinds::EntityKind, words::Word};
use std::hash::Hash;
use txlab_base::hash::weight;
use txlab_store::managed::{Cell, Reference};
use txlab_vm::{Context, Date, Heap, Locale, Name, Token, Type, Value, VmResult, bsl::cost};

/// The system enumerations and their members.
pub const ENUMERATIONS: &[(Word, &[Word])] = {
    use Word::*;
    &[
        (DataLockMode, &[Shared, Exclusive]),
        (DataLockControlMode, &[Automatic, Managed]),
        (DocumentWriteMode, &[Write, Posting, UndoPosting]),
        (DocumentPostingMode, &[RealTime, Regular]),
        (AccumulationRecordType, &[Receipt, Expense]),
        (EventLogLevel, &[Information, Error, Warning, Note]),
        (EventLogEntryTransactionMode, &[Independent, Transactional]),
        (QueryResultIteration, &[Linear, ByGroups, ByGroupsWithHierarchy]),
        (BoundaryType, &[Including, Excluding]),
        (InternetMailTextType, &[PlainText, HTML]),
        (ComparisonType, &[Equal]),
        (ReplacementMode, &[Append, Replace, Merge, Update, Delete]),
    ]
};

/// Those of which the platform has more members.
pub const PARTIAL_ENUMERATIONS: [Word; 1] = [Word::ComparisonType];

pub fn is_enumeration(word: Word) -> bool {
    ENUMERATIONS.iter().any(|(set, _)| *set == word)
}

/// A cell keeps a token's kind in the high bits of its table, so a plain reference has kind zero.
const KIND_SHIFT: u16 = 12;

/// An immutable value.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Handle {
    Ref(Reference),
    /// Of this table.
    Manager(usize),
    /// A global property: a collection of managers, a system enumeration, `Метаданные`.
    Global(Word),
    /// Of a system enumeration.
    Member(Word, Word),
    Uuid(u64),
    /// Such as `Метаданные.Справочники`.
    MetadataCollection(Word),
    Metadata(usize),
    /// A `ХранилищеЗначения`, by the digest of its content. Zero is the empty one.
    Storage(u64),
}

impl Handle {
    pub fn of(value: &Value) -> Option<Self> {
        let Value::Token(Token { kind, meta, id }) = *value else { return None };
        let word = || Word::from_index(meta.into());
        Some(match kind {
            0 => Self::Ref(Reference { table: meta, id }),
            1 => Self::Manager(meta.into()),
            2 => Self::Global(word()?),
            3 => Self::Member(word()?, Word::from_index(id)?),
            4 => Self::Uuid(id),
            5 => Self::MetadataCollection(word()?),
            6 => Self::Metadata(meta.into()),
            7 => Self::Storage(id),
            _ => return None,
        })
    }

    pub fn global(word: Word) -> Option<Self> {
        let exists =
            EntityKind::of_collection(word).is_some() || word == Word::Metadata || is_enumeration(word);
        exists.then_some(Self::Global(word))
    }

    pub fn member(set: Word, member: Word) -> Option<Self> {
        let member = if member == Word::Replacement { Word::Replace } else { member };
        let exists = ENUMERATIONS.iter().any(|(name, members)| *name == set && members.contains(&member));
        exists.then_some(Self::Member(set, member))
    }
}

impl From<Handle> for Value {
    fn from(handle: Handle) -> Self {
        let (kind, meta, id) = match handle {
            Handle::Ref(Reference { table, id }) => (0, table, id),
            Handle::Manager(table) => (1, table as u16, 0),
            Handle::Global(word) => (2, word as u16, 0),
            Handle::Member(set, member) => (3, set as u16, member as u64),
            Handle::Uuid(id) => (4, 0, id),
            Handle::MetadataCollection(word) => (5, word as u16, 0),
            Handle::Metadata(table) => (6, table as u16, 0),
            Handle::Storage(id) => (7, 0, id),
        };
        Self::Token(Token { kind, meta, id })
    }
}

/// `None` for what the database cannot store.
pub fn cell(value: &Value) -> Option<Cell> {
    Some(match value {
        Value::Undefined => Cell::Undefined,
        Value::Null => Cell::Null,
        Value::Bool(flag) => Cell::Bool(*flag),
        Value::Number(number) => Cell::Number(*number),
        Value::Text(text) => Cell::Text(text.clone()),
        Value::Date(date) => Cell::Date(date.0),
        Value::Token(token) if Handle::of(value).is_some() => {
            Cell::Ref(Reference { table: token.kind << KIND_SHIFT | token.meta, id: token.id })
        }
        _ => return None,
    })
}

pub fn value(cell: &Cell) -> Value {
    match cell {
        Cell::Undefined => Value::Undefined,
        Cell::Null => Value::Null,
        Cell::Bool(flag) => Value::Bool(*flag),
        Cell::Number(number) => Value::Number(*number),
        Cell::Text(text) => Value::Text(text.clone()),
        Cell::Date(seconds) => Value::Date(Date(*seconds)),
        Cell::Ref(Reference { table, id }) => {
            Value::Token(Token { kind: table >> KIND_SHIFT, meta: table % (1 << KIND_SHIFT), id: *id })
        }
    }
}

pub fn reference(value: &Value) -> Option<Reference> {
    if let Handle::Ref(reference) = Handle::of(value)? { Some(reference) } else { None }
}

/// The type of something that belongs to no metadata object.
pub fn plain_type(word: Word, locale: Locale) -> Type {
    let empty = match word {
        Word::UUID => Handle::Uuid(0).into(),
        Word::ValueStorage => Handle::Storage(0).into(),
        _ => Value::Undefined,
    };
    Type::new(word.russian(), word.text(locale), empty)
}

/// What hashing or copying something counts for in the work budget. It reads no text.
pub fn weighing_work(data: &impl Hash) -> usize {
    (weight(data) / cost::ALLOCATED_BYTES as u64).try_into().unwrap_or(usize::MAX)
}

/// The arguments of a call, where one that was left out is `Undefined`.
#[derive(Clone, Copy)]
pub struct Arguments<'a>(pub &'a [Value]);

impl Arguments<'_> {
    pub fn get(self, index: usize) -> Value {
        self.0.get(index).cloned().unwrap_or_default()
    }

    pub fn text(self, cx: &Context, index: usize) -> VmResult<std::rc::Rc<str>> {
        if let Value::Text(text) = self.get(index) { Ok(text) } else { Err(cx.wrong_argument(index + 1)) }
    }

    /// A text that names something.
    pub fn name(self, cx: &Context, index: usize) -> VmResult<Name> {
        cost::name(cx, &self.text(cx, index)?)
    }

    /// A text, or nothing, in lower case.
    pub fn key(self, cx: &Context, index: usize) -> VmResult<String> {
        Ok(cost::name(cx, self.get(index).as_text().unwrap_or_default())?.key().to_owned())
    }

    pub fn flag(self, cx: &Context, index: usize, default: bool) -> VmResult<bool> {
        match self.get(index) {
            Value::Undefined => Ok(default),
            Value::Bool(flag) => Ok(flag),
            Value::Number(number) => Ok(!number.is_zero()),
            _ => Err(cx.wrong_argument(index + 1)),
        }
    }

    pub fn reference(self, cx: &Context, index: usize) -> VmResult<Reference> {
        reference(&self.get(index)).ok_or_else(|| cx.wrong_argument(index + 1))
    }

    /// A member of a system enumeration.
    pub fn member(self, cx: &Context, index: usize, set: Word, default: Word) -> VmResult<Word> {
        let given = self.get(index);
        match Handle::of(&given) {
            Some(Handle::Member(found, member)) if found == set => Ok(member),
            _ if given == Value::Undefined => Ok(default),
            _ => Err(cx.wrong_argument(index + 1)),
        }
    }
}

/// An object that is no more than its type and some properties.
#[derive(Debug, Clone, Hash)]
pub struct Bag {
    pub kind: Word,
    pub fields: Vec<(Word, Value)>,
}

impl Bag {
    pub fn create(heap: &mut Heap, kind: Word, fields: &[(Word, Value)]) -> Value {
        heap.add(Self { kind, fields: fields.to_vec() })
    }

    pub fn of<'a>(heap: &'a Heap, value: &Value, kind: Word) -> Option<&'a Self> {
        heap.get::<Self>(value).filter(|bag| bag.kind == kind)
    }

    pub fn field(&self, word: Word) -> Option<&Value> {
        self.fields.iter().find(|(name, _)| *name == word).map(|(_, value)| value)
    }

    pub fn get(&self, word: Word) -> Value {
        self.field(word).cloned().unwrap_or_default()
    }

    /// False if there is no such property.
    pub fn set(heap: &mut Heap, bag: &Value, word: Word, value: Value) -> bool {
        let field =
            heap.get_mut::<Self>(bag).and_then(|bag| bag.fields.iter_mut().find(|(name, _)| *name == word));
        field.map(|field| field.1 = value).is_some()
    }
}
