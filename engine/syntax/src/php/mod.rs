//! PHP, lowered to the common tree.
//!
//! php-rs-parser does the parsing. Class names come out fully qualified. Functions and constants of
//! the current namespace keep their short names. Nested and anonymous classes and functions are
//! hoisted, and methods with no body are left out. HTML outside the tags is an `echo`.

mod call;
mod declaration;
mod depth;
mod errors;
mod expression;
mod lowering;
mod source;
mod statement;

pub use source::{Token, TokenKind, tokens};

use crate::{Arena, Language, errors::Errors, tree::Module};
use lowering::Lowering;
use php_rs_parser::{ParseOptions, PhpVersion, parse_arena_with};
use source::Prepared;

/// The `construct` of the [`Opaque`](crate::tree::ExprKind::Opaque) for `name: $value` in a call.
/// Its parts are the name, as a text, and the value.
pub const NAMED_ARGUMENT: &str = "named argument";

/// Parses a file of PHP 7.4 to 8.5, with short `<?` tags allowed.
pub fn parse<'a>(arena: &'a Arena, source: &'a str) -> Module<'a> {
    if let Some(refused) = Module::refuse_if_too_long(Language::Php, source) {
        return refused;
    }
    let mut errors = Errors::default();
    let prepared = match Prepared::new(arena, source) {
        Ok(prepared) => prepared,
        Err(too_deep) => {
            errors.too_deep(too_deep);
            return Module { errors: errors.finish(), ..Module::empty(Language::Php, source) };
        }
    };
    let parse_as = |version| {
        let options = ParseOptions::default().version(version).source_map(false);
        let mut parsed = parse_arena_with(arena, prepared.text, &options);
        parsed.errors.retain(errors::is_worth_reporting);
        parsed
    };
    let mut parsed = parse_as(PhpVersion::Php85);
    if !parsed.errors.is_empty() {
        parsed = Some(parse_as(PhpVersion::Php74)).filter(|old| old.errors.is_empty()).unwrap_or(parsed);
    }
    for error in &parsed.errors {
        errors::report(error, &prepared, &mut errors);
    }
    let comments = parsed.comments.iter().map(|comment| prepared.span(comment.span)).collect();
    let mut lowering = Lowering::new(arena, prepared, errors);
    let body = lowering.block(&arena.alloc(parsed.program).stmts);
    Module {
        methods: lowering.functions,
        classes: lowering.classes,
        body,
        comments,
        errors: lowering.errors.finish(),
        ..Module::empty(Language::Php, source)
    }
}
