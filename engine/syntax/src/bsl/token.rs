//! What the lexer makes.

use super::Keyword;
use crate::{Span, name};

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Token {
    pub kind: TokenKind,
    pub span: Span,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum TokenKind {
    /// A name. A word straight after a dot is always one.
    Identifier,
    Keyword(Keyword),
    Number,
    /// With its quotes and all its lines.
    String,
    Date,
    Comment,
    /// A `#` line without its comment. `#Удаление` spans all the text that it deletes.
    Directive(Directive),
    /// `&Имя`.
    Annotation,
    /// `~Имя`.
    Label,
    Dot,
    Comma,
    Semicolon,
    Colon,
    Question,
    OpenParen,
    CloseParen,
    OpenBracket,
    CloseBracket,
    Plus,
    Minus,
    Star,
    Slash,
    Percent,
    Equal,
    NotEqual,
    Less,
    LessOrEqual,
    Greater,
    GreaterOrEqual,
    /// The end of the text; [`tokens`](super::tokens) leaves it out.
    End,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Directive {
    If,
    ElsIf,
    Else,
    EndIf,
    Region,
    EndRegion,
    Insert,
    EndInsert,
    Delete,
    EndDelete,
    /// OneScript's `#Использовать`, `#native`, `#!` and their like.
    Script,
    Unknown,
}

impl Directive {
    /// Reads the word after the `#` at the start of `text`; also returns where that word ends.
    pub(super) fn read(text: &str) -> (Self, usize) {
        const WORDS: [(Directive, [&str; 2]); 13] = [
            (Directive::Region, ["Область", "Region"]),
            (Directive::EndRegion, ["КонецОбласти", "EndRegion"]),
            (Directive::If, ["Если", "If"]),
            (Directive::ElsIf, ["ИначеЕсли", "ElsIf"]),
            (Directive::Else, ["Иначе", "Else"]),
            (Directive::EndIf, ["КонецЕсли", "EndIf"]),
            (Directive::Insert, ["Вставка", "Insert"]),
            (Directive::EndInsert, ["КонецВставки", "EndInsert"]),
            (Directive::Delete, ["Удаление", "Delete"]),
            (Directive::EndDelete, ["КонецУдаления", "EndDelete"]),
            (Directive::Script, ["Использовать", "Use"]),
            (Directive::Script, ["Обходимое", "Iterable"]),
            (Directive::Script, ["native", "stack"]),
        ];
        if text.starts_with("#!") {
            return (Self::Script, 2);
        }
        let start = text.len() - text[1..].trim_start_matches([' ', '\t', '\u{A0}']).len();
        let end = super::lexer::word_end(text, start);
        let found = WORDS.iter().find(|(_, spellings)| name::is_any(&text[start..end], spellings));
        (found.map_or(Self::Unknown, |&(directive, _)| directive), end)
    }
}
