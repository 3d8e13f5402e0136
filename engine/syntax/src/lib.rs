//! Text to tree and errors: BSL, PHP, 1C queries and SQL.
//!
//! BSL and PHP always give a tree, as much of one as could be built, beside their errors.
//! A query or an SQL statement gives either its tree or its first error. No parser panics.

pub mod bsl;
mod errors;
pub mod php;
pub mod query;
#[deprecated = "use the slice's own `sort_by` and `sort_by_key`"]
pub mod sort;
pub mod sql;
pub mod tree;

pub use bumpalo::Bump as Arena;
pub use txlab_base::{Arg, Case, Language, LineIndex, Message, Position, Span, message, name, span};

/// The deepest nesting of blocks and brackets that any parser accepts.
pub const MAX_NESTING: usize = 200;

/// The most statements and expressions on a path from the root of a [`tree::Module`] to a leaf.
pub const MAX_TREE_DEPTH: usize = 450;

/// The longest BSL or PHP text that is parsed, in bytes of UTF-8.
pub const MAX_SOURCE_BYTES: usize = 32 << 20;

#[derive(Debug, Clone, PartialEq)]
pub struct SyntaxError {
    pub span: Span,
    pub message: Message,
}
