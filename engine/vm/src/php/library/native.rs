//! How a native function is declared, and what it is given.

use crate::{
    Dict, Value, VmResult,
    php::{convert, session::Php},
};
use std::rc::Rc;

type Code = fn(&mut Php, Args) -> VmResult<Value>;

/// Unless it says otherwise, a function is charged for scanning every argument and copying its result.
pub struct Native {
    pub name: &'static str,
    pub least_arguments: usize,
    pub code: Code,
    /// An argument of which it reads no more than its other arguments or its result are charged for.
    pub unread: Option<usize>,
    /// How many times slower than a scan it goes through its arguments.
    pub slowness: usize,
}

pub const fn native(name: &'static str, least_arguments: usize, code: Code) -> Native {
    Native { name, least_arguments, code, unread: None, slowness: 1 }
}

impl Native {
    pub const fn not_reading(self, argument: usize) -> Self {
        Self { unread: Some(argument), ..self }
    }

    /// It works letter by letter.
    pub const fn converting(self) -> Self {
        Self { slowness: 8, ..self }
    }

    /// It may allocate for each letter.
    pub const fn encoding(self) -> Self {
        Self { slowness: 48, ..self }
    }
}

/// A call's arguments. One that was left out is null.
#[derive(Clone, Copy)]
pub struct Args<'a>(pub &'a [Value]);

impl<'a> Args<'a> {
    pub fn get(self, at: usize) -> &'a Value {
        self.0.get(at).unwrap_or(&Value::Null)
    }

    pub fn text(self, at: usize) -> Rc<str> {
        convert::text(self.get(at))
    }

    pub fn int(self, at: usize) -> i64 {
        convert::number(self.get(at)).int()
    }

    pub fn float(self, at: usize) -> f64 {
        convert::number(self.get(at)).float()
    }

    pub fn given(self, at: usize) -> bool {
        *self.get(at) != Value::Null
    }

    pub fn array(self, php: &mut Php, at: usize, function: &str) -> VmResult<&'a Dict> {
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
