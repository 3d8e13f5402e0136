//! What every part of the engine shares: messages, places in a text, names and the hasher.

mod case;
pub mod hash;
mod language;
pub mod message;
pub mod name;
pub mod span;
mod table_mode;

pub use case::Case;
pub use hash::{Fingerprint, fingerprint};
pub use language::Language;
pub use message::{Arg, Message};
pub use span::{LineIndex, Position, Span};
pub use table_mode::TableMode;
