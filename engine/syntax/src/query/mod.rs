//! The 1C query language, in both spellings.

mod expression;
mod keywords;
mod lexer;
mod parser;
mod tree;

pub use keywords::{FUNCTIONS, Function, KEYWORDS, Keyword};
pub use tree::*;

use crate::Span;

/// The deepest nesting of expressions, joins and subqueries.
pub const MAX_DEPTH: usize = 64;

/// The platform reports only the first error of a query, as an exception that the program can read.
#[derive(Debug, Clone, PartialEq)]
pub struct Error {
    pub span: Span,
    pub kind: ErrorKind,
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub enum ErrorKind {
    Unexpected,
    /// Valid in the platform, but not modelled.
    Unsupported,
    TooDeep,
}

/// Parses a batch: one or more statements separated by semicolons.
pub fn parse(text: &str) -> Result<Vec<Statement>, Error> {
    parser::Parser::new(text)?.batch()
}

#[cfg(test)]
mod tests {
    use super::*;

    fn error(text: &str) -> (ErrorKind, &str) {
        let error = parse(text).unwrap_err();
        (error.kind, &text[error.span.range()])
    }

    #[test]
    fn both_spellings_give_one_tree() {
        let russian = "выбрать различные первые 5 t.a как b, сумма(t.c) из x.y как t левое внешнее соединение z по истина
            где t.a не в (1, &p) и t.c есть не null сгруппировать по t.a имеющие количество(*) > 1 упорядочить по b убыв";
        let english = "SELECT DISTINCT TOP 5 t.a AS b, SUM(t.c) FROM x.y AS t LEFT OUTER JOIN z ON TRUE
            WHERE t.a NOT IN (1, &p) AND t.c IS NOT NULL GROUP BY t.a HAVING COUNT(*) > 1 ORDER BY b DESC";
        assert_eq!(parse(russian).unwrap(), parse(english).unwrap());
    }

    #[test]
    fn names_of_functions_and_soft_keywords_can_be_fields() {
        let text = "ВЫБРАТЬ Ссылка, Количество, Сумма КАК Сумма, Т.Значение, Т.Конец ИЗ Документ.Заказ Т ГДЕ Ссылка ССЫЛКА Документ.Заказ";
        assert!(parse(text).is_ok());
        assert!(parse("SELECT Order.Ref AS Order FROM Document.Order AS Order ORDER BY Order.Ref").is_ok());
    }

    #[test]
    fn errors_point_at_the_token() {
        assert_eq!(error("ВЫБРАТЬ а, ИЗ Т"), (ErrorKind::Unexpected, "ИЗ"));
        assert_eq!(error("ВЫБРАТЬ \"а"), (ErrorKind::Unexpected, "\"а"));
        assert_eq!(error("ВЫБРАТЬ ACOS(1)"), (ErrorKind::Unsupported, "ACOS"));
        assert_eq!(error("").0, ErrorKind::Unexpected);
    }

    #[test]
    fn depth_is_bounded() {
        for unit in ["(", "-", "НЕ ", "1+", "ВЫБОР КОГДА ", "* ИЗ (ВЫБРАТЬ "] {
            assert_eq!(error(&format!("ВЫБРАТЬ {}1", unit.repeat(5000))).0, ErrorKind::TooDeep, "{unit}");
        }
        let joins = format!("ВЫБРАТЬ 1 ИЗ Т {}", "СОЕДИНЕНИЕ Т ".repeat(5000));
        assert_eq!(error(&joins).0, ErrorKind::TooDeep);
    }
}
