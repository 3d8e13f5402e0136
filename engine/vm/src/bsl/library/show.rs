//! Values as text, with no effect on anything.

use super::{List, Map, Receiver, enumerations, list::Item, types};
use crate::{Error, Heap, Host, Locale, Table, Value, bsl::plain_text, table::Row};
use std::rc::Rc;

const SHOWN_ITEMS: usize = 8;
const SHOWN_CHARACTERS: usize = 200;
/// Of a value list, in its presentation.
const LISTED_ITEMS: usize = 100;

/// What `Строка()` gives, without a hidden read.
pub fn peek(host: &dyn Host, heap: &Heap, value: &Value) -> String {
    let locale = host.locale();
    match (super::receiver(heap, value), heap.get::<Item>(value)) {
        (Receiver::Primitive, _) => plain_text(value, locale),
        (Receiver::Host, _) => host.peek(heap, value),
        (Receiver::List, _) => {
            list_texts(host, heap, value).take(LISTED_ITEMS).collect::<Vec<_>>().join("; ")
        }
        (_, Some(item)) => list_item(host, heap, item, str::to_owned),
        _ => match enumerations::describe(value) {
            Some((_, known)) => {
                known.shown.filter(|_| locale == Locale::Ru).unwrap_or(known.name.text(locale)).into()
            }
            None => types::type_name(heap, value, locale),
        },
    }
}

fn list_texts(host: &dyn Host, heap: &Heap, list: &Value) -> impl Iterator<Item = String> {
    let items = heap.get::<List>(list).into_iter().flat_map(|list| &list.items);
    items.filter_map(move |item| Some(list_item(host, heap, heap.get(item)?, shorten)))
}

/// Joins the first few, and makes none that would be cut off: the work stays in proportion to the result.
fn first_few(items: impl Iterator<Item = String>, separator: &str) -> String {
    let mut joined = String::new();
    for (at, item) in items.enumerate() {
        joined.push_str(if at == 0 { "" } else { separator });
        joined.push_str(if at == SHOWN_ITEMS { "…" } else { &item });
        if at == SHOWN_ITEMS || joined.chars().count() > SHOWN_CHARACTERS {
            break;
        }
    }
    joined
}

/// An item's presentation, or else its value. A list may hold itself, so one inside shows as nothing.
fn list_item(host: &dyn Host, heap: &Heap, item: &Item, keep: fn(&str) -> String) -> String {
    let flat = |value: &Value| match value {
        Value::Text(text) => keep(text),
        _ if heap.get::<List>(value).is_some() || heap.get::<Item>(value).is_some() => String::new(),
        _ => keep(&peek(host, heap, value)),
    };
    Some(flat(&item.presentation)).filter(|text| !text.is_empty()).unwrap_or_else(|| flat(&item.value))
}

fn shorten(text: &str) -> String {
    crate::context::shortened(text, SHOWN_CHARACTERS)
}

/// As a debugger would show it, opening `depth` levels of collections.
pub fn show(host: &dyn Host, heap: &Heap, value: &Value, depth: u32) -> String {
    let locale = host.locale();
    let inner = |value: &Value| show(host, heap, value, depth - 1);
    let named = |name: &str, value: &Value| format!("{}: {}", shorten(name), inner(value));
    let receiver = super::receiver(heap, value);
    if let Some(item) = heap.get(value) {
        return list_item(host, heap, item, shorten);
    }
    let items = match (receiver, value) {
        (_, Value::Undefined) => return locale.pick("Неопределено", "Undefined").into(),
        (_, Value::Null) => return "NULL".into(),
        (_, Value::Bool(true)) => return locale.pick("Истина", "True").into(),
        (_, Value::Bool(false)) => return locale.pick("Ложь", "False").into(),
        (_, Value::Text(text)) => return format!("\"{}\"", shorten(text)),
        (Receiver::List, _) => return shorten(&first_few(list_texts(host, heap, value), "; ")),
        _ if depth == 0 => None,
        (Receiver::Array, _) => heap.array(value).map(|items| first_few(items.iter().map(inner), ", ")),
        (Receiver::Structure, _) => heap
            .structure(value)
            .map(|fields| first_few(fields.iter().map(|(name, value)| named(name.written(), value)), ", ")),
        (Receiver::Map, _) => heap.get(value).map(|map: &Map| {
            first_few(map.entries.iter().map(|(key, value)| named(&inner(key), value)), ", ")
        }),
        (Receiver::Row, _) => heap.get(value).map(|row: &Row| {
            let columns =
                heap.get::<Table>(&row.table.into()).into_iter().flat_map(|table| table.columns.iter());
            first_few(columns.zip(&row.cells).map(|(column, cell)| named(column.name.written(), cell)), ", ")
        }),
        (Receiver::Table, _) => {
            super::length(heap, value).map(|rows| format!("{}: {rows}", locale.pick("строк", "rows")))
        }
        (Receiver::Plain, _) => heap
            .get(value)
            .map(|error: &Rc<Error>| first_few(error.chain().map(|each| shorten(&each.text)), ": ")),
        _ => None,
    };
    let Some(items) = items else { return shorten(&peek(host, heap, value)) };
    shorten(&format!("{} ({items})", peek(host, heap, value)))
}
