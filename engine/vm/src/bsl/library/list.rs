//! `СписокЗначений`.

use super::{
    Args, Env,
    records::{self, LIST_ITEM, Record},
    tables::shift,
};
use crate::{Heap, Name, Stop, Value, VmResult};

/// Each item is a `Record` of kind `LIST_ITEM`.
#[derive(Clone, Default, Hash)]
pub struct List(pub Vec<Value>);

impl List {
    pub fn values(&self, heap: &Heap) -> Vec<Value> {
        self.0.iter().map(|item| field(heap, item, 0)).collect()
    }
}

fn field(heap: &Heap, item: &Value, at: usize) -> Value {
    heap.get::<Record>(item).map(|record| record.values[at].clone()).unwrap_or_default()
}

/// From a value, its presentation and its mark.
fn new_item(env: &mut Env, parts: &[Value]) -> Value {
    let part = |at: usize, default: Value| {
        Some(Args(parts).get(at).clone()).filter(|_| Args(parts).given(at)).unwrap_or(default)
    };
    env.cx.heap.add(Record::new(
        &LIST_ITEM,
        vec![part(0, Value::Undefined), part(1, "".into()), part(2, false.into())],
    ))
}

pub fn method(env: &mut Env, list: &Value, name: &Name, args: Args) -> VmResult<Value> {
    if matches!(name.key(), "добавить" | "add") {
        let item = new_item(env, args.0);
        env.own_mut::<List>(list)?.0.push(item.clone());
        return Ok(item);
    }
    let mut items = env.own::<List>(list)?.0.clone();
    env.cx.charge(items.len() / 4)?;
    let found = items.iter().position(|item| item == args.get(0));
    let position = |env: &Env, length| found.map_or_else(|| env.position(args.get(0), length), Ok);
    let mut result = Value::Undefined;
    match name.key() {
        "найтипозначению" | "findbyvalue" => {
            return Ok(items
                .into_iter()
                .find(|item| field(env.cx.heap, item, 0) == *args.get(0))
                .unwrap_or_default());
        }
        "индекс" | "indexof" => return Ok(Value::Number(found.map_or(-1, |at| at as i64).into())),
        "выгрузитьзначения" | "unloadvalues" => {
            let values = List(items).values(env.cx.heap);
            return Ok(env.cx.heap.new_array(values));
        }
        "скопировать" | "copy" => {
            for item in &mut items {
                *item = env.cx.heap.add(env.own::<Record>(item)?.clone());
            }
            return Ok(env.cx.heap.add(List(items)));
        }
        "вставить" | "insert" => {
            let at = env.position(args.get(0), items.len() + 1)?;
            result = new_item(env, &args.0[1..]);
            items.insert(at, result.clone());
        }
        "удалить" | "delete" => _ = items.remove(position(env, items.len())?),
        "сдвинуть" | "move" => {
            let (from, to) = shift(env, position(env, items.len())?, args.get(1), items.len())?;
            let item = items.remove(from);
            items.insert(to, item);
        }
        "очистить" | "clear" => items.clear(),
        "загрузитьзначения" | "loadvalues" => {
            let values = env.cx.heap.array(args.get(0)).ok_or_else(|| env.cx.wrong_argument(1))?.to_vec();
            crate::limits::check_count(values.len() * 6)?;
            items = values.into_iter().map(|value| new_item(env, &[value])).collect();
        }
        "заполнитьпометки" | "fillchecks" => {
            for item in &items {
                env.own_mut::<Record>(item)?.values[2] = args.get(0).clone();
            }
        }
        "сортироватьпозначению" | "sortbyvalue" | "сортироватьпопредставлению" | "sortbypresentation" =>
        {
            let by = usize::from(!matches!(name.key(), "сортироватьпозначению" | "sortbyvalue"));
            let keys = items.iter().map(|item| vec![field(env.cx.heap, item, by)]).collect();
            let descending = records::member_name(args.get(0)) == Some("Убыв");
            items = env.sorted(keys, &[descending], false)?.into_iter().map(|at| items[at].clone()).collect();
        }
        "найтипоидентификатору" | "findbyid" => {
            return Err(Stop::unsupported(name.written()));
        }
        _ => return Err(env.cx.no_method(name)),
    }
    env.own_mut::<List>(list)?.0 = items;
    Ok(result)
}
