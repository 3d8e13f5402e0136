//! Text to tree and errors: BSL, PHP and queries.
//!
//! Parsing never fails and never panics: it returns whatever tree it could build, plus errors.

pub mod bsl;
mod case;
mod errors;
pub mod message;
pub mod name;
pub mod php;
pub mod query;
pub mod sort;
pub mod span;
pub mod sql;
pub mod tree;

pub use bumpalo::Bump as Arena;
pub use case::Case;
pub use message::{Arg, Message};
pub use span::{LineIndex, Position, Span};

use serde::{Deserialize, Serialize};

/// The deepest nesting of blocks and brackets that any parser accepts.
pub const MAX_NESTING: usize = 200;

/// The most statements and expressions on a path from the root of a [`tree::Module`] to a leaf.
pub const MAX_TREE_DEPTH: usize = 450;

/// The longest BSL or PHP text that is parsed, in bytes of UTF-8.
pub const MAX_SOURCE_BYTES: usize = 32 << 20;

#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Language {
    Bsl,
    Php,
    Sql,
}

impl Language {
    pub const ALL: [Self; 3] = [Self::Bsl, Self::Php, Self::Sql];

    pub fn extension(self) -> &'static str {
        match self {
            Self::Bsl => "bsl",
            Self::Php => "php",
            Self::Sql => "sql",
        }
    }

    pub fn from_extension(extension: &str) -> Option<Self> {
        match extension.to_ascii_lowercase().as_str() {
            "bsl" | "os" => Some(Self::Bsl),
            "php" => Some(Self::Php),
            "sql" => Some(Self::Sql),
            _ => None,
        }
    }
}

#[derive(Debug, Clone, PartialEq)]
pub struct SyntaxError {
    pub span: Span,
    pub message: Message,
}
