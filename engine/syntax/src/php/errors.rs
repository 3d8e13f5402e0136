//! Words php-rs-parser's errors as messages.

use super::source::Prepared;
use crate::{Arg, Message, Span, errors::Errors};
use php_rs_parser::diagnostics::{ForbiddenRule, ParseError};

/// Bitrix sites still hold code for PHP 5. What only later versions forbid parses well, and is not our subject.
pub(super) fn is_worth_reporting(error: &ParseError) -> bool {
    use ForbiddenRule::*;
    !matches!(
        error.forbidden_rule(),
        Some(
            CallTimePassByReference
                | ReferenceAssignNew
                | CurlyOffsetAccess
                | DuplicateParameter
                | ReservedClassName
        )
    )
}

pub(super) fn report(error: &ParseError, prepared: &Prepared<'_>, errors: &mut Errors) {
    let mut span = prepared.span(error.span());
    let message = match error {
        ParseError::NestingTooDeep { .. } => return errors.too_deep(span),
        ParseError::UnterminatedString { .. } => Message::new("syntax-php-unclosed-string"),
        ParseError::Expected { expected, .. } | ParseError::ExpectedAfter { expected, .. }
            if expected == "';'" =>
        {
            span = last_character_before(prepared.source, span);
            Message::new("syntax-missing-semicolon")
        }
        ParseError::Expected { expected, .. } | ParseError::ExpectedAfter { expected, .. } => match expected
            .as_ref()
        {
            "expression" => Message::new("syntax-expected-expression"),
            "identifier" | "name" => Message::new("syntax-expected-name"),
            token if is_quoted(token) => Message::new("syntax-expected").with("expected", unquoted(token)),
            _ => other(error),
        },
        ParseError::UnclosedDelimiter { delimiter, opened_at, .. } => {
            span = prepared.span(*opened_at);
            Message::new("syntax-php-unclosed-bracket").with("closer", unquoted(delimiter))
        }
        ParseError::UnmatchedDelimiter { delimiter, .. } => {
            Message::new("syntax-php-stray-bracket").with("found", unquoted(delimiter))
        }
        _ => other(error),
    };
    errors.add(span, message);
}

/// The parser's own English wording, which follows PHP's.
fn other(error: &ParseError) -> Message {
    Message::new("syntax-php-other").with("detail", error.to_string())
}

fn is_quoted(token: &str) -> bool {
    token.starts_with('\'') && token.ends_with('\'') && !token.contains(' ')
}

fn unquoted(token: &str) -> Arg {
    token.trim_matches('\'').into()
}

/// A semicolon belongs where the statement ends, not where the next one starts.
fn last_character_before(source: &str, next: Span) -> Span {
    let before = source[..next.start as usize].trim_end();
    before.char_indices().next_back().map_or(next, |(start, _)| Span::new(start, before.len()))
}
