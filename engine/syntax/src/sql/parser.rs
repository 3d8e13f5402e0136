//! The token cursor that the grammar is written over.

use super::{
    Error, MAX_BYTES, SqlDialect,
    ast::Source,
    lexer::{self, SqlTokenKind, Token},
};
use crate::{MAX_NESTING, Message, Span};

pub type Parsed<T> = Result<T, Error>;

/// Words that cannot be a name or an alias unless quoted.
const RESERVED: &str = "ALL AND AS ASC BETWEEN BY CASE CHECK CONSTRAINT CREATE CROSS DEFAULT DELETE DESC DISTINCT \
    DO DROP ELSE ELSEIF END EXCEPT EXISTS FETCH FOR FORCE FOREIGN FROM FULL GROUP HAVING IF IN INNER INSERT \
    INTERSECT INTO IS JOIN LEFT LIKE LIMIT LOCK NATURAL NOT NULL OFFSET ON OR ORDER PRIMARY REFERENCES \
    RETURNING RIGHT SELECT SET TABLE THEN UNION UNIQUE UPDATE USING VALUES WHEN WHERE WINDOW WITH";

/// Where parsing stops at one of these, it has met real SQL that the simulator leaves out.
const UNSUPPORTED: &str = "ALL ANALYZE ANY ARRAY CASCADE CHAIN CHANGE COLLATE CONCURRENTLY COPY DATABASE DECLARE \
    DEFERRABLE DESCRIBE DIV ESCAPE EXCEPT EXECUTE EXPLAIN FETCH FILTER FORCE FOREIGN FULL FULLTEXT FUNCTION \
    GENERATED GRANT HANDLER INTERSECT INTERVAL LISTEN LOAD MERGE MODIFY NATURAL NOTIFY NULLS OF OPTIMIZE OVER \
    PARTITION PREPARE PROCEDURE REFERENCES REGEXP REPLACE RESET RESTART REVOKE RIGHT SCHEMA SEQUENCE SIGNAL \
    SIMILAR TRIGGER UNION UNLOCK USE USING VACUUM VIEW WAIT WINDOW WITH XA XOR & | ^ ~ [ $ @";

pub fn listed(list: &str, word: &str) -> bool {
    words_of(list).any(|entry| entry.eq_ignore_ascii_case(word.as_bytes()))
}

/// Splitting bytes is several times quicker than splitting text, and the parser does little else.
fn words_of(list: &str) -> impl Iterator<Item = &[u8]> {
    list.as_bytes().split(|&byte| byte == b' ')
}

pub struct Parser<'a> {
    pub text: &'a str,
    pub mysql: bool,
    tokens: Vec<Token>,
    pub position: usize,
    pub depth: usize,
    /// Whether `:variables` and `INTO` are allowed.
    pub in_script: bool,
    /// MySQL reads `||` as `OR`, but a script's own expressions are not sent to it.
    pub pipes_join: bool,
    /// The variables that the current statement reads.
    pub reads: Vec<Span>,
    /// The variables that it fills.
    pub into: Vec<String>,
    /// The queries that its `WITH` has named.
    pub named: Vec<Source>,
}

impl<'a> Parser<'a> {
    pub fn new(text: &'a str, dialect: SqlDialect) -> Parsed<Self> {
        if text.len() > MAX_BYTES {
            let message = Message::new("sql-too-long").with("limit", MAX_BYTES / 1024);
            return Err(Error { span: Span::default(), message, unsupported: true });
        }
        Ok(Self {
            text,
            mysql: dialect == SqlDialect::MySql,
            tokens: lexer::tokens(text, dialect),
            position: 0,
            depth: 0,
            in_script: false,
            pipes_join: dialect == SqlDialect::Postgres,
            reads: Vec::new(),
            into: Vec::new(),
            named: Vec::new(),
        })
    }

    pub fn token(&self, ahead: usize) -> Token {
        self.tokens[(self.position + ahead).min(self.tokens.len() - 1)]
    }

    pub fn kind(&self) -> SqlTokenKind {
        self.token(0).kind
    }

    pub fn peek(&self, ahead: usize) -> &'a str {
        &self.text[self.token(ahead).span.range()]
    }

    pub fn at_end(&self) -> bool {
        self.kind() == SqlTokenKind::End
    }

    pub fn advance(&mut self) -> &'a str {
        let text = self.peek(0);
        self.position += usize::from(!self.at_end());
        text
    }

    /// From the token at `position` to the last one taken.
    pub fn span_since(&self, position: usize) -> Span {
        self.tokens[position].span.to(self.tokens[self.position.saturating_sub(1).max(position)].span)
    }

    /// Whether these space-separated words or symbols come next.
    pub fn at(&self, words: &str) -> bool {
        words_of(words)
            .enumerate()
            .all(|(ahead, word)| self.peek(ahead).as_bytes().eq_ignore_ascii_case(word))
    }

    pub fn eat(&mut self, words: &str) -> bool {
        let found = self.at(words);
        if found {
            self.position += words_of(words).count();
        }
        found
    }

    /// Takes the next token if it is one of these space-separated words.
    pub fn eat_any(&mut self, list: &str) -> bool {
        let found = listed(list, self.peek(0));
        self.position += usize::from(found);
        found
    }

    pub fn expect(&mut self, words: &str) -> Parsed<()> {
        if self.eat(words) { Ok(()) } else { Err(self.unexpected(words)) }
    }

    pub fn error(&self, message: Message) -> Error {
        Error { span: self.token(0).span, message, unsupported: false }
    }

    pub fn unsupported(&self, feature: &str) -> Error {
        Error { unsupported: true, ..self.error(Message::new("sql-unsupported").with("feature", feature)) }
    }

    pub fn unexpected(&self, expected: &str) -> Error {
        self.missing(Message::new("sql-wanted-token").with("token", expected))
    }

    pub fn missing(&self, wanted: Message) -> Error {
        let found = self.peek(0);
        match self.kind() {
            SqlTokenKind::Unclosed => self.error(Message::new("sql-unclosed")),
            SqlTokenKind::End => self.error(Message::new("sql-ends-early").with("wanted", wanted)),
            _ if listed(UNSUPPORTED, found) => self.unsupported(&found.to_ascii_uppercase()),
            _ => self.error(Message::new("sql-unexpected").with("wanted", wanted).with("found", found)),
        }
    }

    /// Refuses the other dialect's syntax, as the server would, and says whose it is.
    pub fn only_in(&self, dialect: SqlDialect, feature: &str) -> Parsed<()> {
        let message = match dialect {
            SqlDialect::MySql if !self.mysql => Message::new("sql-only-mysql"),
            SqlDialect::Postgres if self.mysql => Message::new("sql-only-postgres"),
            _ => return Ok(()),
        };
        Err(self.error(message.with("feature", feature)))
    }

    /// Counts levels of the tree, which the simulator walks by recursion.
    pub fn deepen(&mut self, levels: usize) -> Parsed<()> {
        self.depth += levels;
        if self.depth > MAX_NESTING {
            return Err(Error { unsupported: true, ..self.error(Message::new("sql-too-deep")) });
        }
        Ok(())
    }

    pub fn at_name(&self) -> bool {
        self.kind() == SqlTokenKind::QuotedName
            || self.kind() == SqlTokenKind::Word && !listed(RESERVED, self.peek(0))
    }

    pub fn name(&mut self) -> Parsed<String> {
        if self.at_name() { self.label() } else { Err(self.missing(Message::new("sql-wanted-name"))) }
    }

    /// A name in a place where reserved words are allowed too.
    pub fn label(&mut self) -> Parsed<String> {
        match self.kind() {
            SqlTokenKind::QuotedName => Ok(lexer::unquote(self.advance(), false)),
            SqlTokenKind::Word if self.mysql => Ok(self.advance().to_owned()),
            SqlTokenKind::Word => Ok(self.advance().to_ascii_lowercase()),
            _ => Err(self.missing(Message::new("sql-wanted-name"))),
        }
    }

    /// `(a, b)`.
    pub fn names(&mut self) -> Parsed<Vec<String>> {
        self.expect("(")?;
        let names = self.list(Self::name)?;
        self.expect(")")?;
        Ok(names)
    }

    pub fn string(&mut self) -> Option<String> {
        (self.kind() == SqlTokenKind::Text).then(|| lexer::unquote(self.advance(), self.mysql))
    }

    pub fn count(&mut self) -> Parsed<u32> {
        let count = self.peek(0).parse().map_err(|_| self.missing(Message::new("sql-wanted-number")))?;
        self.advance();
        Ok(count)
    }

    /// The name of a `:variable`, in lower case.
    pub fn variable(&mut self) -> Parsed<String> {
        if self.in_script && self.kind() == SqlTokenKind::Variable {
            Ok(self.advance()[1..].to_lowercase())
        } else {
            Err(self.missing(Message::new("sql-wanted-variable")))
        }
    }

    pub fn list<T>(&mut self, item: fn(&mut Self) -> Parsed<T>) -> Parsed<Vec<T>> {
        let mut items = vec![item(self)?];
        while self.eat(",") {
            items.push(item(self)?);
        }
        Ok(items)
    }
}
