//! PHP's own constants, and those that the program defines.

use crate::{
    Value,
    php::{convert, objects::statics, session::Php},
};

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
        "STR_PAD_LEFT" | "CASE_LOWER" | "SORT_REGULAR" | "JSON_ERROR_NONE" => 0,
        "STR_PAD_RIGHT" | "CASE_UPPER" | "SORT_NUMERIC" | "ARRAY_FILTER_USE_BOTH" | "E_ERROR" => 1,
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
