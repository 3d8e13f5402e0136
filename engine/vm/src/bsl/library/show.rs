//! Values as text, with no effect on anything.

use super::{super::plain_text, List, Map, Receiver, Record, records, types};
use crate::{Error, Heap, Host, Value, table::Row};
use std::rc::Rc;

const SHOWN_ITEMS: usize = 8;
const SHOWN_CHARACTERS: usize = 200;

/// What `Строка()` gives, without a hidden read.
pub fn peek(host: &dyn Host, heap: &Heap, value: &Value) -> String {
    let locale = host.locale();
    let flat = |value: &Value| match super::kind(heap, value) {
        Receiver::List | Receiver::Record => String::new(),
        _ => peek(host, heap, value),
    };
    let list_item = |item: &Value| {
        let values = heap.get::<Record>(item).map_or(&[][..], |record| &record.values);
        values.iter().take(2).rev().map(flat).find(|text| !text.is_empty()).unwrap_or_default()
    };
    match super::kind(heap, value) {
        Receiver::Primitive => plain_text(value, locale),
        Receiver::Host => host.peek(heap, value),
        Receiver::List => {
            let items = heap.get::<List>(value).map_or(&[][..], |list| &list.0);
            items.iter().take(100).map(|item| shorten(list_item(item))).collect::<Vec<_>>().join("; ")
        }
        Receiver::Record
            if heap.get(value).is_some_and(|record: &Record| *record.shape == records::LIST_ITEM) =>
        {
            list_item(value)
        }
        _ => match records::member_names(value) {
            Some((_, member)) => records::spelling(member, locale).into(),
            None => types::spelled(&types::type_of(host, heap, value), locale).into(),
        },
    }
}

fn shorten(text: String) -> String {
    match text.char_indices().nth(SHOWN_CHARACTERS) {
        Some((end, _)) => format!("{}…", &text[..end]),
        None => text,
    }
}

/// As a debugger would show it, opening `depth` levels of collections.
pub fn show(host: &dyn Host, heap: &Heap, value: &Value, depth: u32) -> String {
    let locale = host.locale();
    let inner = |value: &Value| show(host, heap, value, depth - 1);
    let named = |name: &str, value: &Value| format!("{name}: {}", inner(value));
    let kind = super::kind(heap, value);
    let first = SHOWN_ITEMS + 1;
    let items: Option<Vec<String>> = match (kind, value) {
        (_, Value::Undefined) => return locale.pick("Неопределено", "Undefined").into(),
        (_, Value::Null) => return "NULL".into(),
        (_, Value::Bool(true)) => return locale.pick("Истина", "True").into(),
        (_, Value::Bool(false)) => return locale.pick("Ложь", "False").into(),
        (_, Value::Text(text)) => return format!("\"{}\"", shorten(text.to_string())),
        _ if depth == 0 => None,
        (Receiver::Array, _) => heap.array(value).map(|items| items.iter().take(first).map(inner).collect()),
        (Receiver::Structure, _) => heap.structure(value).map(|fields| {
            fields.iter().take(first).map(|(name, value)| named(name.written(), value)).collect()
        }),
        (Receiver::Map, _) => heap.get(value).map(|map: &Map| {
            map.entries.iter().take(first).map(|(key, value)| named(&inner(key), value)).collect()
        }),
        (Receiver::Row, _) => heap.get(value).map(|row: &Row| {
            let names = super::property_names(heap, kind, value);
            names.iter().zip(&row.cells).take(first).map(|(name, cell)| named(name.written(), cell)).collect()
        }),
        (Receiver::Table, _) => {
            super::length(heap, value).map(|rows| vec![format!("{}: {rows}", locale.pick("строк", "rows"))])
        }
        (Receiver::Error, _) => heap.get(value).map(|error: &Rc<Error>| vec![error.failure().text]),
        _ => None,
    };
    let Some(mut items) = items else { return shorten(peek(host, heap, value)) };
    if let Some(last) = items.get_mut(SHOWN_ITEMS) {
        *last = "…".into();
    }
    shorten(format!("{} ({})", peek(host, heap, value), items.join(", ")))
}
