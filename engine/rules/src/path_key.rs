//! Telling when two expressions name the same variable, field or element.

use crate::key::Key;
use txlab_syntax::tree::{Expr, ExprKind, Literal};

/// The key of a variable, a field or an element; `None` for anything else.
pub fn path_key(expression: &Expr, is_case_sensitive: bool) -> Option<Key> {
    match expression.kind {
        ExprKind::Variable(name) => Some(if is_case_sensitive { Key::exact(name) } else { Key::of(name) }),
        ExprKind::Member { object, name, .. } => {
            Some(path_key(object, is_case_sensitive)?.then(Key::of(name.text)))
        }
        ExprKind::StaticMember { class, name } => Some(Key::of(class.text).feed(1).then(Key::of(name.text))),
        ExprKind::Index { object, index: Some(index) } => {
            let index = match index.kind {
                ExprKind::Literal(literal) => literal_key(literal),
                _ => path_key(index, is_case_sensitive)?.feed(2),
            };
            Some(path_key(object, is_case_sensitive)?.then(index))
        }
        _ => None,
    }
}

pub fn literal_key(literal: Literal) -> Key {
    match literal {
        Literal::Undefined | Literal::Null => Key::of("").feed(1),
        Literal::Bool(value) => Key::of("").feed(2 + u64::from(value)),
        Literal::Number(text) | Literal::Date(text) => Key::of(text).feed(4),
        Literal::Text(text) => Key::of(text),
        Literal::Quoted(text) => Key::of(text.trim_matches('"')),
    }
}
