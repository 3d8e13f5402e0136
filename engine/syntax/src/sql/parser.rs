//! The token cursor that the grammar is written over.

use super::{
    Error, MAX_BYTES, SqlDialect,
    ast::Source,
    keywords::{self, listed, words_of},
    lexer::{self, SqlTokenKind, Token},
};
use crate::{MAX_NESTING, Message, Span};

pub type Parsed<T> = Result<T, Error>;

/// In characters. The servers allow about 64.
pub const MAX_NAME: usize = 128;

pub struct Parser<'a> {
    pub text: &'a str,
    pub mysql: bool,
    tokens: Vec<Token>,
    pub position: usize,
    pub depth: usize,
    /// How many nodes of the tree are copies.
    pub copied: usize,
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
    /// The user variables that it fills.
    pub into_user: Vec<String>,
    /// The table that it makes, and whether that is temporary.
    pub into_table: Option<(String, bool)>,
    /// How many `?` it has had, if it is one that MySQL prepares.
    pub parameters: Option<u32>,
    /// Its first word.
    pub verb: &'a str,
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
            copied: 0,
            in_script: false,
            pipes_join: dialect == SqlDialect::Postgres,
            reads: Vec::new(),
            into: Vec::new(),
            named: Vec::new(),
            into_user: Vec::new(),
            into_table: None,
            parameters: None,
            verb: "",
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
        let feature: String = feature.chars().take(MAX_NAME).collect();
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
            _ if let Some(construct) = self.other_construct() => self.unsupported(&construct),
            _ => self.error(Message::new("sql-unexpected").with("wanted", wanted).with("found", found)),
        }
    }

    /// The name of the construct that parsing has stopped at, if it is one that a server may know.
    fn other_construct(&self) -> Option<String> {
        let before = self.position.checked_sub(1).map(|at| self.tokens[at]);
        let (previous, verb) =
            (before.map(|token| &self.text[token.span.range()]), self.verb.to_ascii_uppercase());
        if listed(keywords::OTHER_SYMBOLS, self.peek(0)) {
            return Some(format!("{verb} … a {} b", self.peek(0)));
        }
        // PostgreSQL has any number of operators, of types with literals, and of fields in values.
        match (previous.filter(|_| !self.mysql), self.kind()) {
            (Some(sign @ ("&" | "|" | "^" | "~" | "||")), SqlTokenKind::Symbol) => {
                return Some(format!("{verb} … a {sign}{} b", self.peek(0)));
            }
            (Some(name), SqlTokenKind::Text) if listed(keywords::OTHER_TYPES, name) => {
                return Some(format!("{name} '…'"));
            }
            (Some(_), SqlTokenKind::Symbol) if self.at(".") && self.token(1).kind == SqlTokenKind::Word => {
                return Some(format!("{verb} … (a).b"));
            }
            _ => {}
        }
        // Its first word may have been taken for a name.
        let previous = previous
            .filter(|word| listed("AT BINARY CUBE GROUPING OVERLAPS ROW ROWS SOUNDS VARIADIC WITHIN", word));
        (previous.is_some() || listed(keywords::OTHER_CLAUSES, self.peek(0))).then(|| {
            let words =
                previous.into_iter().chain([self.next_words().as_str()]).collect::<Vec<_>>().join(" ");
            format!("{verb} … {words}").to_ascii_uppercase()
        })
    }

    /// The next token, and the keywords that follow it.
    pub fn next_words(&self) -> String {
        let is_keyword = |word: &&str| {
            let lists = [keywords::OTHER_CLAUSES, keywords::OBJECTS, "BY JOIN KEY KEYS SHARE TIME TO UPDATE"];
            lists.iter().any(|list| listed(list, word))
        };
        let rest = (1..3).map(|ahead| self.peek(ahead)).take_while(is_keyword);
        [self.peek(0)].into_iter().chain(rest).collect::<Vec<_>>().join(" ").to_ascii_uppercase()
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
        if self.depth > MAX_NESTING { Err(self.too_complex()) } else { Ok(()) }
    }

    pub fn too_complex(&self) -> Error {
        Error { unsupported: true, ..self.error(Message::new("sql-too-deep")) }
    }

    pub fn at_name(&self) -> bool {
        let own = if self.mysql { keywords::RESERVED_BY_MYSQL } else { keywords::RESERVED_BY_POSTGRES };
        let is_reserved = || listed(keywords::RESERVED, self.peek(0)) || listed(own, self.peek(0));
        self.kind() == SqlTokenKind::QuotedName || self.kind() == SqlTokenKind::Word && !is_reserved()
    }

    /// Whether an alias without `AS` comes next.
    pub fn at_alias(&self) -> bool {
        self.at_name()
            && !listed(keywords::NO_ALIAS, self.peek(0))
            && !(self.in_script && listed(keywords::NO_ALIAS_IN_SCRIPTS, self.peek(0)))
    }

    /// The name of a table or the like, which may have that of the model's one schema before it.
    pub fn object_name(&mut self) -> Parsed<String> {
        let name = self.name()?;
        if !self.eat(".") {
            return Ok(name);
        }
        if name == if self.mysql { "lab" } else { "public" } {
            self.label()
        } else {
            Err(self.unsupported(&format!("{name}.{}", self.peek(0))))
        }
    }

    pub fn optional_name(&mut self) -> Parsed<Option<String>> {
        if self.at_name() { self.name().map(Some) } else { Ok(None) }
    }

    pub fn name(&mut self) -> Parsed<String> {
        if self.at_name() { self.label() } else { Err(self.missing(Message::new("sql-wanted-name"))) }
    }

    /// A name in a place where reserved words are allowed too.
    pub fn label(&mut self) -> Parsed<String> {
        if self.peek(0).chars().nth(MAX_NAME).is_some() {
            return Err(self.unsupported(self.peek(0)));
        }
        match self.kind() {
            SqlTokenKind::QuotedName => Ok(lexer::unquote(self.advance(), false)),
            SqlTokenKind::Word if self.mysql => Ok(self.advance().to_owned()),
            SqlTokenKind::Word => Ok(self.advance().to_ascii_lowercase()),
            _ => Err(self.missing(Message::new("sql-wanted-name"))),
        }
    }

    /// `(a, b)`.
    pub fn names(&mut self) -> Parsed<Vec<String>> {
        self.bracketed(Self::name)
    }

    pub fn bracketed<T>(&mut self, item: fn(&mut Self) -> Parsed<T>) -> Parsed<Vec<T>> {
        self.expect("(")?;
        let items = self.list(item)?;
        self.expect(")").map(|()| items)
    }

    /// Passes over something in brackets that makes no difference here, such as storage parameters.
    pub fn skip_brackets(&mut self) -> Parsed<()> {
        self.expect("(")?;
        let mut depth = 1;
        while depth > 0 {
            if self.at_end() || self.at(";") {
                return Err(self.unexpected(")"));
            }
            depth += i32::from(self.at("(")) - i32::from(self.at(")"));
            self.advance();
        }
        Ok(())
    }

    pub fn at_statement_end(&self) -> bool {
        self.at_end() || self.at(";")
    }

    pub fn integer(&mut self) -> Parsed<i64> {
        let sign = if self.eat("-") { "-" } else { "" };
        let number = format!("{sign}{}", self.peek(0)).parse();
        let number = number.map_err(|_| self.missing(Message::new("sql-wanted-number")))?;
        self.advance();
        Ok(number)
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
            if self.peek(0).chars().nth(MAX_NAME).is_some() {
                return Err(self.unsupported(self.peek(0)));
            }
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
