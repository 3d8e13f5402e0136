//! What a method's variables hold, as far as its assignments show. Only the platform's own names are a clue.

use super::words;
use crate::{
    key::{Indexes, Key, names},
    path_key::path_key,
    unit::Unit,
    walk,
};
use txlab_syntax::tree::{Expr, ExprKind, Literal, StmtKind};

/// A catalog, document or register, by its name alone.
pub type Table = Key;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum ValueKind {
    Unknown,
    Manager(Table),
    /// An object, a record set or a record manager.
    Data(Option<Table>),
    Reference(Option<Table>),
    Query,
    Lock,
    Remote,
    HttpRequest,
    Collection,
    /// What tells the write of an object from that of a file, which takes a name.
    WriteMode,
    /// Any other `Новый`: a file, a document in memory.
    Other,
}

#[derive(Debug, Default)]
pub struct Kinds {
    /// Indexes into `kinds`.
    paths: Indexes,
    kinds: Vec<ValueKind>,
}

/// The class of `Новый Массив` or `Новый("Массив")`.
pub fn created_class(expression: &Expr) -> Option<Key> {
    match expression.kind {
        ExprKind::New { class: Some(class), .. } => Some(Key::of(class.text)),
        ExprKind::New { arguments: [name, ..], .. } => text(name).map(Key::of),
        _ => None,
    }
}

/// What stands between the quotes of a string literal.
pub fn text<'a>(expression: &Expr<'a>) -> Option<&'a str> {
    match expression.kind {
        ExprKind::Literal(Literal::Quoted(text) | Literal::Text(text)) => Some(text.trim_matches('"')),
        _ => None,
    }
}

const WRITE_MODES: &[Key] = names!("РежимЗаписиДокумента DocumentWriteMode РежимЗамещения ReplacementMode");

/// What a call shows one of its operands to be. A selection has `ПолучитьОбъект` too, but is known by its source.
fn shown_by_use<'a>(call: &Expr<'a>) -> Option<(&'a Expr<'a>, ValueKind)> {
    match walk::method_call(call)? {
        (receiver, name, []) => match Key::of(name) {
            name if name.is(words::GET_OBJECT) => Some((receiver, ValueKind::Reference(None))),
            name if name.is(words::WRITE) => Some((receiver, ValueKind::Data(None))),
            _ => None,
        },
        (_, name, [field, value])
            if text(field).is_some_and(|field| field.len() <= 12 && Key::of(field).is(words::REF))
                && Key::of(name).is(names!("УстановитьЗначение SetValue")) =>
        {
            Some((value, ValueKind::Reference(None)))
        }
        _ => None,
    }
}

impl Kinds {
    pub fn of(unit: &Unit) -> Self {
        Self::with_results(unit, &mut |_| ValueKind::Unknown)
    }

    /// `result_of` says what a function of the module returns.
    pub fn with_results(unit: &Unit, result_of: &mut dyn FnMut(&str) -> ValueKind) -> Self {
        let mut kinds = Self::default();
        walk::statements(unit.body, &mut |statement| {
            let assignment = walk::assignment(statement);
            let StmtKind::Expr(whole) = statement.kind else { return };
            if let Some((subject, kind)) = shown_by_use(assignment.map_or(whole, |(_, value)| value))
                && let Some(path) = path_key(subject, false)
                && !kinds.paths.contains_key(&path)
                && kinds.kind(subject) == ValueKind::Unknown
            {
                kinds.learn(path, kind);
            }
            let Some((target, value)) = assignment else { return };
            let kind = walk::function_call(value).map_or_else(|| kinds.kind(value), |call| result_of(call.0));
            // A Boolean is a write mode only as an argument; as a variable's first value it says nothing.
            let is_literal = matches!(value.kind, ExprKind::Literal(_));
            if kind != ValueKind::Unknown
                && !is_literal
                && let Some(path) = path_key(target, false)
            {
                kinds.learn(path, kind);
            }
        });
        kinds
    }

    /// What a function gives at its end, if that is a lock or a connection.
    pub fn result_of(unit: &Unit) -> ValueKind {
        let Some(StmtKind::Return(Some(value))) = unit.body.last().map(|last| last.kind) else {
            return ValueKind::Unknown;
        };
        let path = path_key(value, false);
        let assigned = unit.body.iter().rev().filter_map(walk::assignment).find(|(target, _)| {
            matches!(target.kind, ExprKind::Variable(_)) && path_key(target, false) == path
        });
        match Self::default().kind(assigned.map_or(value, |(_, value)| value)) {
            kind @ (ValueKind::Lock | ValueKind::Remote) => kind,
            _ => ValueKind::Unknown,
        }
    }

    fn learn(&mut self, path: Key, kind: ValueKind) {
        let index = *self.paths.entry(path).or_insert(self.kinds.len());
        match (self.kinds.get_mut(index), kind) {
            (None, _) => self.kinds.push(kind),
            (Some(known), _) if *known == kind => {}
            (Some(known @ ValueKind::Data(_)), ValueKind::Data(_)) => *known = ValueKind::Data(None),
            (Some(known @ ValueKind::Reference(_)), ValueKind::Reference(_)) => {
                *known = ValueKind::Reference(None)
            }
            (Some(known), _) => *known = ValueKind::Unknown,
        }
    }

    pub fn kind(&self, expression: &Expr) -> ValueKind {
        if !self.paths.is_empty()
            && let Some(&index) = path_key(expression, false).and_then(|path| self.paths.get(&path))
        {
            return self.kinds[index];
        }
        match expression.kind {
            ExprKind::New { .. } => match created_class(expression).unwrap_or(Key::of("")) {
                class if class.is(words::DATA_LOCK) => ValueKind::Lock,
                class if class.is(names!("Запрос Query")) => ValueKind::Query,
                class if class.is(words::REMOTE_CLASSES) => ValueKind::Remote,
                class if class.is(names!("HTTPЗапрос HTTPRequest")) => ValueKind::HttpRequest,
                class if class.is(words::COLLECTIONS) => ValueKind::Collection,
                _ => ValueKind::Other,
            },
            ExprKind::Literal(Literal::Bool(_)) => ValueKind::WriteMode,
            ExprKind::Conditional { otherwise, .. } if self.kind(otherwise) == ValueKind::WriteMode => {
                ValueKind::WriteMode
            }
            ExprKind::Variable(name) => match Key::of(name) {
                name if name.is(words::THIS_OBJECT) => ValueKind::Data(None),
                name if name.is(words::REF) => ValueKind::Reference(None),
                name if name.is(names!("РежимЗаписи WriteMode Замещать Replace")) => {
                    ValueKind::WriteMode
                }
                _ => ValueKind::Unknown,
            },
            ExprKind::Member { object, name, .. } => match (object.kind, Key::of(name.text)) {
                (_, name) if name.is(words::REF) => ValueKind::Reference(None),
                (ExprKind::Variable(root), name) => match Key::of(root) {
                    root if root.is(words::MANAGERS) => ValueKind::Manager(name),
                    root if root.is(names!("Движения RegisterRecords")) => {
                        ValueKind::Data(Some(name))
                    }
                    root if root.is(WRITE_MODES) => ValueKind::WriteMode,
                    _ if name.is(names!("Владелец Owner Родитель Parent"))
                        && matches!(self.kind(object), ValueKind::Data(_)) =>
                    {
                        ValueKind::Reference(None)
                    }
                    _ => ValueKind::Unknown,
                },
                _ => ValueKind::Unknown,
            },
            _ => walk::method_call(expression).map_or(ValueKind::Unknown, |(receiver, name, _)| {
                let table = || match self.kind(receiver) {
                    ValueKind::Manager(table) => Some(table),
                    ValueKind::Reference(table) => table,
                    _ => None,
                };
                match Key::of(name) {
                    name if name.is(words::CREATORS) || name.is(words::GET_OBJECT) => {
                        ValueKind::Data(table())
                    }
                    name if name.is(words::FINDERS) => ValueKind::Reference(table()),
                    name if name.is(names!("СоздатьWSПрокси CreateWSProxy")) => {
                        ValueKind::Remote
                    }
                    name if name.is(names!("Выбрать Select")) => ValueKind::Other,
                    _ => ValueKind::Unknown,
                }
            }),
        }
    }
}
