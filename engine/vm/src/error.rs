//! The ways in which an operation ends without a value.

use super::Value;
use std::rc::Rc;
use txlab_base::Message;
use txlab_explore::world::{Failure, FailureKind, Halt, HaltKind, Place};

pub type VmResult<T> = Result<T, Stop>;

#[derive(Debug, Clone)]
pub enum Stop {
    /// An exception, which the program can catch.
    Raise(Rc<Error>),
    /// The machine fills in the place.
    Halt(Box<Halt>),
    /// From [`Context::step`](super::Context::step) or [`Context::wait`](super::Context::wait):
    /// the operation will be called again, with the same arguments.
    Pause,
}

impl Stop {
    pub fn raise(kind: FailureKind, text: impl Into<String>) -> Self {
        Error::new(kind, text).into()
    }

    pub fn halt(kind: HaltKind, message: Message) -> Self {
        Self::Halt(Box::new(Halt { kind, message, place: None }))
    }

    /// Something real that the simulator does not model, named as it is in code.
    pub fn unsupported(name: &str) -> Self {
        Self::unsupported_as("vm-unsupported", name)
    }

    pub(crate) fn unsupported_as(key: &'static str, name: &str) -> Self {
        Self::halt(
            HaltKind::Unsupported,
            Message::new(key).with("name", crate::context::shortened(name, NAME_CHARACTERS)),
        )
    }
}

/// How much a message shows of a name, which a program may have built.
const NAME_CHARACTERS: usize = 200;

/// An exception. BSL sees it as `ИнформацияОбОшибке`.
#[derive(Debug, Clone, PartialEq, Eq, Hash)]
pub struct Error {
    pub kind: FailureKind,
    pub text: String,
    pub cause: Option<Rc<Error>>,
    /// The machine fills it in.
    pub place: Option<Place>,
    /// A member of `КатегорияОшибки`, by its Russian name. By default it follows from `kind`.
    pub category: Option<&'static str>,
    pub code: String,
    pub details: String,
    /// It only says which of the platform's methods or handlers its cause came from.
    pub is_wrapper: bool,
    /// The PHP object.
    pub thrown: Value,
}

impl Error {
    pub fn new(kind: FailureKind, text: impl Into<String>) -> Self {
        let (code, details) = (String::new(), String::new());
        Self {
            kind,
            text: text.into(),
            cause: None,
            place: None,
            category: None,
            code,
            details,
            is_wrapper: false,
            thrown: Value::Undefined,
        }
    }

    /// An error of the same kind that has `cause` as its cause.
    pub fn wrapping(cause: Rc<Self>, text: impl Into<String>) -> Self {
        Self {
            category: cause.category,
            cause: Some(cause.clone()),
            is_wrapper: true,
            ..Self::new(cause.kind, text)
        }
    }

    /// This error, then its causes.
    pub fn chain(&self) -> impl Iterator<Item = &Self> {
        std::iter::successors(Some(self), |error| error.cause.as_deref())
    }

    pub fn failure(&self) -> Failure {
        let texts: Vec<&str> = self.chain().map(|error| error.text.as_str()).collect();
        let place = self.chain().filter_map(|error| error.place.clone()).last();
        Failure { kind: self.kind, text: texts.join(": "), place }
    }
}

impl From<Error> for Stop {
    fn from(error: Error) -> Self {
        Self::Raise(Rc::new(error))
    }
}

impl From<Halt> for Stop {
    fn from(halt: Halt) -> Self {
        Self::Halt(Box::new(halt))
    }
}
