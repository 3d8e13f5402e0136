//! The native functions that the prelude's library is built on, and the one place that calls and charges them.

mod constants;
mod format;
mod native;
mod patterns;
mod strings;
mod values;

pub use constants::constant;
pub use values::show;

use super::{classes::Layer, convert, cost, objects::Object, session::Php};
use crate::{Dict, Value, VmResult};
use native::{Args, Native, native};
use std::rc::Rc;

/// What a call counts for, before its arguments.
const CALL_WORK: usize = 8;

struct Group {
    functions: &'static [Native],
    /// Its functions want an object's text in place of the object.
    takes_texts: bool,
}

const GROUPS: [Group; 5] = [
    Group { functions: values::FUNCTIONS, takes_texts: false },
    Group { functions: strings::FUNCTIONS, takes_texts: true },
    Group { functions: format::FUNCTIONS, takes_texts: true },
    Group { functions: patterns::FUNCTIONS, takes_texts: true },
    Group { functions: REFLECTION, takes_texts: false },
];

const REFLECTION: &[Native] = &[
    native("function_exists", 1, |php, args| {
        let key = args.text(0).to_lowercase();
        php.run.cx.work(20);
        Ok((find(&key).is_some() || php.scope.function(&key, false).is_some()).into())
    })
    .converting(),
    native("get_defined_functions", 0, |php, _| {
        let own = |layers: &[&Layer]| -> Vec<Value> {
            layers.iter().flat_map(|layer| layer.functions.keys()).map(|name| name.as_str().into()).collect()
        };
        let natives = GROUPS.iter().flat_map(|group| group.functions).map(|each| each.name.into());
        let mut internal = own(&php.scope.0[..1]);
        internal.extend(natives);
        internal.retain(|name| name.as_text().is_some_and(|name| name.starts_with(char::is_alphabetic)));
        let mut lists = Dict::default();
        for (kind, names) in [("internal", internal), ("user", own(&php.scope.0[1..]))] {
            php.run.cx.charge(names.iter().map(|name| 12 + cost::of_scalar(name)).sum())?;
            lists.insert(kind.into(), convert::list(&mut names.into_iter()));
        }
        php.built(lists)
    }),
];

/// A function's place in the table.
pub fn find(key: &str) -> Option<u16> {
    GROUPS.iter().flat_map(|group| group.functions).position(|each| each.name == key).map(|at| at as u16)
}

fn look_up(function: u16) -> (&'static Group, &'static Native) {
    let mut at = usize::from(function);
    for group in &GROUPS {
        match group.functions.get(at) {
            Some(native) => return (group, native),
            None => at -= group.functions.len(),
        }
    }
    unreachable!("`find` gave the place")
}

pub fn takes_texts(function: u16) -> bool {
    look_up(function).0.takes_texts
}

fn reading_cost(php: &Php, argument: &Value) -> usize {
    match argument {
        Value::Dict(array) => cost::of_entries(array),
        Value::Object(_) => {
            php.run.cx.heap.get(argument).map_or(0, |each: &Object| cost::of_entries(&each.fields))
        }
        scalar => cost::of_scalar(scalar),
    }
}

pub fn call(php: &mut Php, function: u16, arguments: &[Value]) -> VmResult<Value> {
    let (group, &Native { name, least_arguments, code, unread, slowness }) = look_up(function);
    php.run.cx.charge(CALL_WORK + slowness - 1)?;
    if arguments.len() < least_arguments {
        let text =
            format!("{name}() expects at least {least_arguments} arguments, {} given", arguments.len());
        return Err(php.error("ArgumentCountError", text));
    }
    let takes_arrays = !group.takes_texts
        || name.starts_with(['_', '('])
        || matches!(name, "echo" | "print" | "exit" | "sprintf");
    for (at, argument) in arguments.iter().enumerate() {
        if !takes_arrays && matches!(argument, Value::Dict(_)) {
            let text = format!("{name}(): Argument #{} must be of type string, array given", at + 1);
            return Err(php.error("TypeError", text));
        }
        // A float has to be printed before anything can be said of its text.
        let is_read = unread != Some(at) || group.takes_texts && matches!(argument, Value::Float(_));
        let work = if is_read { reading_cost(php, argument).saturating_mul(slowness) } else { 0 };
        php.run.cx.charge(work.saturating_add(1))?;
    }
    let result = code(php, Args(arguments))?;
    if let Value::Text(text) = &result
        && Rc::strong_count(text) == 1
    {
        php.run.cx.charge(3 + 2 * text.len() / cost::COPIED_BYTES)?;
    }
    Ok(result)
}
