//! What a method's variables hold, as far as its assignments show. Their names are never a clue.

use super::words;
use crate::{
    flow::{Start, Unit, path_key},
    key::{Key, names},
    walk,
};
use std::collections::HashMap;
use txlab_syntax::tree::{Expr, ExprKind, Literal};

/// A catalog, document or register, by its name alone.
pub type Table = Key;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Kind {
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
    /// Any other `Новый`: a file, a document in memory.
    Other,
}

#[derive(Debug, Default)]
pub struct Kinds {
    /// Indexes into `kinds`.
    paths: HashMap<Key, usize>,
    kinds: Vec<Kind>,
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

impl Kinds {
    pub fn of(unit: &Unit) -> Self {
        let mut kinds = Self::default();
        if unit.start == Start::WriteHandler {
            words::REF.iter().for_each(|&name| kinds.learn(name, Kind::Reference(None)));
        }
        walk::statements(unit.body, &mut |statement| {
            let assignment = walk::assignment(statement);
            // Only a reference has `ПолучитьОбъект`; a selection has it too, but shows itself by its own source.
            if let Some((receiver, name, [])) = assignment.and_then(|(_, value)| walk::method_call(value))
                && Key::of(name).is(words::GET_OBJECT)
                && let Some(path) = path_key(receiver, false)
                && !kinds.paths.contains_key(&path)
            {
                kinds.learn(path, Kind::Reference(None));
            }
            if let Some((target, value)) = assignment
                && let (Some(path), kind) = (path_key(target, false), kinds.kind(value))
                && kind != Kind::Unknown
            {
                kinds.learn(path, kind);
            }
        });
        kinds
    }

    fn learn(&mut self, path: Key, kind: Kind) {
        let index = *self.paths.entry(path).or_insert(self.kinds.len());
        match (self.kinds.get_mut(index), kind) {
            (None, _) => self.kinds.push(kind),
            (Some(known), _) if *known == kind => {}
            (Some(known @ Kind::Data(_)), Kind::Data(_)) => *known = Kind::Data(None),
            (Some(known @ Kind::Reference(_)), Kind::Reference(_)) => *known = Kind::Reference(None),
            (Some(known), _) => *known = Kind::Unknown,
        }
    }

    pub fn kind(&self, expression: &Expr) -> Kind {
        if let Some(&index) = path_key(expression, false).and_then(|path| self.paths.get(&path)) {
            return self.kinds[index];
        }
        match expression.kind {
            ExprKind::New { .. } => match created_class(expression).unwrap_or(Key::of("")) {
                class if class.is(words::DATA_LOCK) => Kind::Lock,
                class if class.is(names!("Запрос Query")) => Kind::Query,
                class if class.is(words::REMOTE_CLASSES) => Kind::Remote,
                class if class.is(names!("HTTPЗапрос HTTPRequest")) => Kind::HttpRequest,
                class if class.is(words::COLLECTIONS) => Kind::Collection,
                _ => Kind::Other,
            },
            ExprKind::Variable(name) if Key::of(name).is(words::THIS_OBJECT) => Kind::Data(None),
            ExprKind::Member { object, name, .. } => match (object.kind, Key::of(name.text)) {
                (_, name) if name.is(words::REF) => Kind::Reference(None),
                (ExprKind::Variable(root), name) => match Key::of(root) {
                    root if root.is(words::MANAGERS) => Kind::Manager(name),
                    root if root.is(names!("Движения RegisterRecords")) => Kind::Data(Some(name)),
                    _ => Kind::Unknown,
                },
                _ => Kind::Unknown,
            },
            _ => walk::method_call(expression).map_or(Kind::Unknown, |(receiver, name, _)| {
                let table = || match self.kind(receiver) {
                    Kind::Manager(table) => Some(table),
                    Kind::Reference(table) => table,
                    _ => None,
                };
                match Key::of(name) {
                    name if name.is(words::CREATORS) || name.is(words::GET_OBJECT) => Kind::Data(table()),
                    name if name.is(words::FINDERS) => Kind::Reference(table()),
                    name if name.is(names!("СоздатьWSПрокси CreateWSProxy")) => Kind::Remote,
                    name if name.is(names!("Выбрать Select")) => Kind::Other,
                    _ => Kind::Unknown,
                }
            }),
        }
    }
}
