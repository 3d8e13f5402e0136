//! A value copied out of its heap with all that it holds, as `ХранилищеЗначения` keeps it.

use super::{cost, library::Map};
use crate::{
    Column, Context, Dict, Name, Stop, Table, Value, VmResult,
    heap::{Array, Structure},
    limits,
};
use std::rc::Rc;

#[derive(Debug, Hash)]
pub struct Frozen(Content);

#[derive(Debug, Hash)]
enum Content {
    Immutable(Value),
    Array { items: Vec<Frozen>, fixed: bool },
    Structure { fields: Vec<(Name, Frozen)>, fixed: bool },
    Map { entries: Vec<(Frozen, Frozen)>, fixed: bool },
    Table { columns: Rc<Vec<Column>>, rows: Vec<Vec<Frozen>> },
}

struct Freezer<'a> {
    cx: &'a Context<'a>,
    /// How many values it has copied.
    count: usize,
}

impl Freezer<'_> {
    fn all(&mut self, values: &[Value], depth: usize) -> VmResult<Vec<Frozen>> {
        values.iter().map(|value| self.one(value, depth)).collect()
    }

    fn one(&mut self, value: &Value, outer_depth: usize) -> VmResult<Frozen> {
        let (heap, depth) = (&*self.cx.heap, outer_depth + 1);
        if depth > limits::NESTING {
            return Err(limits::too_nested());
        }
        self.count += 1;
        limits::check_count(self.count * 4)?;
        self.cx.charge(cost::CALL)?;
        Ok(Frozen(if value.as_object().is_none() {
            Content::Immutable(value.clone())
        } else if let Some(Array { items, fixed }) = heap.get(value) {
            Content::Array { items: self.all(items, depth)?, fixed: *fixed }
        } else if let Some(Structure { fields, fixed }) = heap.get(value) {
            let fields = fields.iter().map(|(name, value)| Ok((name.clone(), self.one(value, depth)?)));
            Content::Structure { fields: fields.collect::<VmResult<_>>()?, fixed: *fixed }
        } else if let Some(Map { entries, fixed }) = heap.get(value) {
            let entries =
                entries.iter().map(|(key, value)| Ok((self.one(key, depth)?, self.one(value, depth)?)));
            Content::Map { entries: entries.collect::<VmResult<_>>()?, fixed: *fixed }
        } else if let Some(Table { columns, section: None, rows }) = heap.get(value) {
            self.cx.charge(rows.len() + columns.len())?;
            self.count += rows.len() + columns.len();
            let rows = heap.rows(value).into_iter().map(|cells| self.all(cells, depth));
            Content::Table { columns: columns.clone(), rows: rows.collect::<VmResult<_>>()? }
        } else {
            let (russian, english) = ("ХранилищеЗначения с таким объектом", "ValueStorage of such an object");
            return Err(Stop::unsupported(self.cx.locale.pick(russian, english)));
        }))
    }
}

impl Frozen {
    /// Arrays, structures, maps and value tables can be frozen; other objects are not supported.
    pub fn of(cx: &Context, value: &Value) -> VmResult<Self> {
        Freezer { cx, count: 0 }.one(value, 0)
    }

    /// A new copy in this heap.
    pub fn thaw(&self, cx: &mut Context) -> VmResult<Value> {
        let all = |cx: &mut Context, items: &[Self]| {
            items.iter().map(|item| item.thaw(cx)).collect::<VmResult<_>>()
        };
        cx.charge(2)?;
        Ok(match &self.0 {
            Content::Immutable(value) => value.clone(),
            Content::Array { items, fixed } => {
                let items = all(cx, items)?;
                cx.heap.add(Array { items, fixed: *fixed })
            }
            Content::Structure { fields, fixed } => {
                let fields = fields.iter().map(|(name, value)| Ok((name.clone(), value.thaw(cx)?)));
                let fields = fields.collect::<VmResult<_>>()?;
                cx.heap.add(Structure { fields, fixed: *fixed })
            }
            Content::Map { entries: frozen, fixed } => {
                let mut entries = Dict::default();
                for (key, value) in frozen {
                    let key = key.thaw(cx)?;
                    let (_, comparisons) = entries.get_counting(&key);
                    cost::hash(cx, &key, comparisons)?;
                    entries.insert(key, value.thaw(cx)?);
                }
                cx.heap.add(Map { entries, fixed: *fixed })
            }
            Content::Table { columns, rows } => {
                let table = cx.heap.new_table(columns.clone(), None);
                for row in rows {
                    let cells = all(cx, row)?;
                    cx.heap.add_row(&table, cells);
                }
                table
            }
        })
    }
}
