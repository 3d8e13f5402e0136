//! Removes from the tokens every directive that the tree has no place for.
//!
//! An `#Если` whose branches are whole statements or methods stays, and becomes alternatives in
//! the tree. One that splits a construct is decided here as the server would, since that is where
//! transactions run.

use super::{
    Keyword, lexer,
    parser::Parser,
    token::{Directive, Token, TokenKind},
};
use crate::{
    Arena, Message, Span,
    errors::Errors,
    name,
    tree::{BinaryOp, Expr, ExprKind, UnaryOp},
};

/// An `#Если` that is still open.
struct Group {
    /// The indices of its directives so far.
    directives: Vec<usize>,
    /// The nesting of blocks and brackets at its start.
    depth: isize,
    /// The least nesting that its branches have reached.
    lowest: isize,
    splits_a_construct: bool,
    has_else: bool,
}

pub(super) fn settle(arena: &Arena, source: &str, tokens: &mut Vec<Token>, errors: &mut Errors) {
    if !drop_markers(source, tokens, errors) {
        return;
    }
    let mut dropped = Vec::new();
    let mut groups: Vec<Group> = Vec::new();
    let (mut depth, mut brackets, mut lowest) = (0, 0, 0);
    let (mut previous, mut next) = (TokenKind::Semicolon, 0);
    for (index, token) in tokens.iter().enumerate() {
        let TokenKind::Directive(directive) = token.kind else {
            let (closed, opened) = nesting(token.kind);
            lowest = lowest.min(depth - closed);
            depth += opened - closed;
            if !matches!(token.kind, TokenKind::Keyword(_)) {
                brackets += opened - closed;
            }
            previous = token.kind;
            continue;
        };
        while next <= index || matches!(tokens[next].kind, TokenKind::Directive(_)) {
            next += 1;
        }
        let inside = brackets > 0 || needs_more(previous) || continues(tokens[next].kind);
        if let Some(group) = groups.last_mut() {
            group.lowest = group.lowest.min(lowest);
        }
        if directive == Directive::If {
            let directives = vec![index];
            groups.push(Group {
                directives,
                depth,
                lowest: depth,
                splits_a_construct: inside,
                has_else: false,
            });
            lowest = depth;
            continue;
        }
        let Some(group) = groups.last_mut().filter(|group| !group.has_else || directive == Directive::EndIf)
        else {
            stray(source, token.span, ["#Если", "#If"], errors);
            dropped.push(index..index + 1);
            continue;
        };
        group.directives.push(index);
        group.has_else = directive == Directive::Else;
        group.splits_a_construct |= inside || group.lowest < group.depth || depth != group.depth;
        lowest = group.lowest;
        if directive == Directive::EndIf
            && let Some(group) = groups.pop().filter(|group| group.splits_a_construct)
        {
            let is_taken = |&index: &usize| match tokens[index].kind {
                TokenKind::Directive(Directive::Else | Directive::EndIf) => true,
                _ => holds_on_server(condition(arena, source, tokens[index].span, errors)),
            };
            let taken = group.directives.iter().position(is_taken).unwrap_or(0);
            dropped.push(group.directives[0]..group.directives[taken] + 1);
            dropped.extend(group.directives.get(taken + 1).map(|&rest| rest..index + 1));
        }
    }
    for group in groups {
        unclosed(source, tokens[group.directives[0]].span, ["#КонецЕсли", "#EndIf"], errors);
        dropped.extend(group.directives.iter().map(|&index| index..index + 1));
    }
    remove(tokens, &dropped);
}

/// Drops regions and the marks of extensions. Returns whether any directive is left.
fn drop_markers(source: &str, tokens: &mut Vec<Token>, errors: &mut Errors) -> bool {
    let mut regions = Vec::new();
    let mut has_conditions = false;
    tokens.retain(|token| {
        let TokenKind::Directive(directive) = token.kind else { return true };
        match directive {
            Directive::If | Directive::ElsIf | Directive::Else | Directive::EndIf => {
                has_conditions = true;
                return true;
            }
            Directive::Region => regions.push(token.span),
            Directive::EndRegion if regions.pop().is_none() => {
                stray(source, token.span, ["#Область", "#Region"], errors);
            }
            _ => {}
        }
        false
    });
    for region in regions {
        unclosed(source, region, ["#КонецОбласти", "#EndRegion"], errors);
    }
    has_conditions
}

fn remove(tokens: &mut Vec<Token>, ranges: &[std::ops::Range<usize>]) {
    if ranges.is_empty() {
        return;
    }
    let mut changes = vec![0_i32; tokens.len() + 1];
    for range in ranges {
        changes[range.start] += 1;
        changes[range.end] -= 1;
    }
    let (mut changes, mut covering) = (changes.iter(), 0);
    tokens.retain(|_| {
        covering += changes.next().unwrap_or(&0);
        covering == 0
    });
}

/// How many levels a token closes, and then opens.
fn nesting(kind: TokenKind) -> (isize, isize) {
    use Keyword::*;
    match kind {
        TokenKind::OpenParen | TokenKind::OpenBracket => (0, 1),
        TokenKind::CloseParen | TokenKind::CloseBracket => (1, 0),
        TokenKind::Keyword(If | For | While | Try | Procedure | Function) => (0, 1),
        TokenKind::Keyword(ElsIf | Else | Except) => (1, 1),
        TokenKind::Keyword(EndIf | EndDo | EndTry | EndProcedure | EndFunction) => (1, 0),
        _ => (0, 0),
    }
}

/// Whether the token stands between two parts of one statement.
fn joins(kind: TokenKind) -> bool {
    use self::Keyword::{And, Each, In, Or, To};
    use TokenKind::*;
    matches!(kind, Dot | Comma | OpenParen | OpenBracket | Plus | Minus | Star | Slash | Percent | Question)
        || matches!(kind, Equal | NotEqual | Less | LessOrEqual | Greater | GreaterOrEqual)
        || matches!(kind, Keyword(And | Or | In | To | Each))
}

/// Whether a statement may go on after this token.
fn needs_more(kind: TokenKind) -> bool {
    use Keyword::*;
    joins(kind)
        || matches!(kind, TokenKind::Keyword(If | ElsIf | While | For | Not | New | Return | Raise | Var))
        || matches!(kind, TokenKind::Keyword(Procedure | Function | Async | Await | Goto))
}

/// Whether no statement starts with this token.
fn continues(kind: TokenKind) -> bool {
    joins(kind)
        || matches!(
            kind,
            TokenKind::String | TokenKind::Keyword(Keyword::Then | Keyword::Do | Keyword::Export)
        )
}

/// Parses the condition of the `#Если` or `#ИначеЕсли` at `line`.
pub(super) fn condition<'a>(
    arena: &'a Arena,
    source: &'a str,
    line: Span,
    errors: &mut Errors,
) -> &'a Expr<'a> {
    let source = &source[..line.end as usize];
    let start = line.start as usize + Directive::read(&source[line.range()]).1;
    let tokens = lexer::lex(source, start, errors).tokens;
    let mut parser = Parser::new(arena, source, tokens, std::mem::take(errors));
    let condition = parser.boxed_expression();
    parser.expect_keyword(Keyword::Then);
    if !parser.at(TokenKind::End) && !parser.at(TokenKind::Semicolon) {
        parser.unexpected();
    }
    *errors = parser.errors;
    condition
}

fn holds_on_server(condition: &Expr<'_>) -> bool {
    match condition.kind {
        ExprKind::Variable(symbol) => name::is_any(symbol, &["Сервер", "НаСервере", "Server", "AtServer"]),
        ExprKind::Unary { operator: UnaryOp::Not, operand } => !holds_on_server(operand),
        ExprKind::Binary { operator: BinaryOp::And, left, right } => {
            holds_on_server(left) && holds_on_server(right)
        }
        ExprKind::Binary { operator: BinaryOp::Or, left, right } => {
            holds_on_server(left) || holds_on_server(right)
        }
        _ => false,
    }
}

/// A directive's own word, and its partner in the same spelling.
fn with_partner<'a>(source: &'a str, line: Span, partner: [&'a str; 2]) -> (&'a str, &'a str) {
    let line = &source[line.range()];
    let word = &line[..Directive::read(line).1];
    (word, partner[usize::from(word.is_ascii())])
}

fn stray(source: &str, line: Span, opener: [&str; 2], errors: &mut Errors) {
    let (found, opener) = with_partner(source, line, opener);
    errors.add(line, Message::new("syntax-stray-closer").with("found", found).with("opener", opener));
}

fn unclosed(source: &str, line: Span, closer: [&str; 2], errors: &mut Errors) {
    let (opener, closer) = with_partner(source, line, closer);
    errors.add(line, Message::new("syntax-unclosed-block").with("opener", opener).with("closer", closer));
}
