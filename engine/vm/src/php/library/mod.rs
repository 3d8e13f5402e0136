//! The native functions that the prelude's library is built on.

mod format;
mod patterns;
mod strings;
mod values;

pub use values::show;

use super::{Php, convert, objects::statics};
use crate::{Dict, Stop, Value, VmResult};
use std::rc::Rc;

/// Its name, the least arguments, and the code.
type Function = (&'static str, usize, fn(&mut Php, Args) -> VmResult<Value>);

const GROUPS: [&[Function]; 4] =
    [values::FUNCTIONS, strings::FUNCTIONS, format::FUNCTIONS, patterns::FUNCTIONS];

pub fn find(key: &str) -> Option<(u16, u32)> {
    (0..)
        .zip(GROUPS)
        .find_map(|(group, functions)| Some((group, functions.iter().position(|each| each.0 == key)? as u32)))
}

/// Whether the group's functions want an object's text in place of the object.
pub fn takes_texts(group: u16) -> bool {
    group > 0
}

pub fn call(php: &mut Php, group: u16, entry: u32, arguments: &[Value]) -> VmResult<Value> {
    let (name, least, function) = GROUPS[usize::from(group)][entry as usize];
    if arguments.len() < least {
        let text = format!("{name}() expects at least {least} arguments, {} given", arguments.len());
        return Err(php.error("ArgumentCountError", text));
    }
    if takes_texts(group) {
        let takes_arrays =
            name.starts_with(['_', '(']) || matches!(name, "echo" | "print" | "exit" | "sprintf");
        if let Some(at) = arguments.iter().position(|value| !takes_arrays && matches!(value, Value::Dict(_)))
        {
            let text = format!("{name}(): Argument #{} must be of type string, array given", at + 1);
            return Err(php.error("TypeError", text));
        }
        php.run.cx.charge(arguments.iter().filter_map(Value::as_text).map(|text| text.len() / 32).sum())?;
    }
    function(php, Args(arguments))
}

/// Texts are kept as UTF-8, so a part of a letter cannot be one.
pub fn split_character() -> Stop {
    Stop::unsupported("substr('я', 0, 1)")
}

/// A call's arguments. One that was left out is null.
#[derive(Clone, Copy)]
struct Args<'a>(&'a [Value]);

impl<'a> Args<'a> {
    fn get(self, at: usize) -> &'a Value {
        self.0.get(at).unwrap_or(&Value::Null)
    }

    fn text(self, at: usize) -> Rc<str> {
        convert::text(self.get(at))
    }

    fn int(self, at: usize) -> i64 {
        convert::number(self.get(at)).int()
    }

    fn float(self, at: usize) -> f64 {
        convert::number(self.get(at)).float()
    }

    fn given(self, at: usize) -> bool {
        *self.get(at) != Value::Null
    }

    fn array(self, php: &mut Php, at: usize, function: &str) -> VmResult<&'a Dict> {
        let Value::Dict(array) = self.get(at) else {
            let text = format!(
                "{function}(): Argument #{} must be of type array, {} given",
                at + 1,
                php.type_name(self.get(at))
            );
            return Err(php.error("TypeError", text));
        };
        Ok(array)
    }
}

pub fn constant(php: &Php, name: &str) -> Option<Value> {
    let defined = statics(php.run.machine, php.run.cx.heap)?.constants.get(&name.into());
    Some(Value::Int(match name {
        _ if defined.is_some() => return defined.cloned(),
        "PHP_EOL" => return Some("\n".into()),
        "PHP_VERSION" => return Some("8.2.0".into()),
        "DIRECTORY_SEPARATOR" => return Some("/".into()),
        "__DIR__" => return Some(".".into()),
        "LANGUAGE_ID" => return Some("ru".into()),
        "DATE_ATOM" => return Some("c".into()),
        "SITE_ID" => return Some("s1".into()),
        "PHP_FLOAT_EPSILON" => return Some(convert::float(f64::EPSILON)),
        "PHP_FLOAT_MAX" => return Some(convert::float(f64::MAX)),
        "M_PI" => return Some(convert::float(std::f64::consts::PI)),
        "NAN" => return Some(convert::float(f64::NAN)),
        "INF" => return Some(convert::float(f64::INFINITY)),
        "PHP_INT_MAX" => i64::MAX,
        "PHP_INT_MIN" => i64::MIN,
        "PHP_INT_SIZE" | "FILE_APPEND" | "E_NOTICE" => 8,
        "PHP_VERSION_ID" => 80_200,
        "FILTER_VALIDATE_INT" => 257,
        "STR_PAD_LEFT" | "SORT_REGULAR" | "JSON_ERROR_NONE" => 0,
        "STR_PAD_RIGHT" | "SORT_NUMERIC" | "ARRAY_FILTER_USE_BOTH" | "E_ERROR" => 1,
        "STR_PAD_BOTH" | "SORT_STRING" | "ARRAY_FILTER_USE_KEY" | "E_WARNING" | "LOCK_EX" => 2,
        "JSON_UNESCAPED_SLASHES" => 64,
        "JSON_PRETTY_PRINT" => 128,
        "JSON_UNESCAPED_UNICODE" | "E_USER_ERROR" => 256,
        "E_USER_WARNING" => 512,
        "E_USER_NOTICE" | "JSON_PRESERVE_ZERO_FRACTION" => 1024,
        "E_ALL" => 32_767,
        "JSON_THROW_ON_ERROR" => 4_194_304,
        _ => return None,
    }))
}
