//! Statements and their clauses.

use super::{
    Error, ErrorKind,
    Keyword::{self, *},
    MAX_DEPTH,
    lexer::{QueryTokenKind, Token, tokens},
    tree::{self, Expr, Field, Name, OrderKey, Query, Source, Statement, Table},
};
use crate::Case;

pub type Parsed<T> = Result<T, Error>;

pub struct Parser<'a> {
    text: &'a str,
    tokens: Vec<Token>,
    position: usize,
    pub depth: usize,
}

impl<'a> Parser<'a> {
    pub fn new(text: &'a str) -> Parsed<Self> {
        Ok(Self { text, tokens: tokens(text)?, position: 0, depth: 0 })
    }

    pub fn batch(&mut self) -> Parsed<Vec<Statement>> {
        let mut statements = Vec::new();
        loop {
            statements.push(if self.eat(Drop) {
                Statement::Drop(self.name()?)
            } else {
                Statement::Query(self.query()?)
            });
            let separated = self.eat_sign(";");
            while self.eat_sign(";") {}
            if self.peek(0).kind == QueryTokenKind::End {
                return Ok(statements);
            }
            self.require(separated)?;
        }
    }

    pub fn query(&mut self) -> Parsed<Query> {
        self.descend()?;
        let mut query = Query::default();
        let mut merges_duplicates = false;
        loop {
            let select = self.select(&mut query.into)?;
            query.selects.push(tree::Select { merges_duplicates, ..select });
            if !self.eat(Union) {
                break;
            }
            merges_duplicates = !self.eat(All);
        }
        loop {
            if self.eat_before_by(Order) {
                query.order = self.list(Self::order_key)?;
            } else if self.eat_before_by(Index) {
                self.list(Self::expression)?;
            } else if self.eat(Totals) {
                query.totals = Some(self.totals()?);
            } else if self.for_update()? {
                query.selects.iter_mut().for_each(|select| select.for_update = true);
            } else if !self.eat(AutoOrder) {
                break;
            }
        }
        self.depth -= 1;
        Ok(query)
    }

    fn select(&mut self, into: &mut Option<Name>) -> Parsed<tree::Select> {
        self.expect(Select)?;
        let mut select = tree::Select::default();
        loop {
            if self.eat(Distinct) {
                select.distinct = true;
            } else if self.eat(Top) {
                select.top = Some(self.integer()?);
            } else if !self.eat(Allowed) {
                break;
            }
        }
        select.fields = self.list(Self::field)?;
        if self.eat(Into) {
            *into = Some(self.name()?);
        }
        if self.eat(From) {
            select.from = self.list(Self::source)?;
        }
        if self.eat(Where) {
            select.filter = Some(self.expression()?);
        }
        if self.eat_before_by(Group) {
            select.group = self.list(Self::expression)?;
        }
        if self.eat(Having) {
            select.having = Some(self.expression()?);
        }
        select.for_update = self.for_update()?;
        Ok(select)
    }

    fn for_update(&mut self) -> Parsed<bool> {
        if !self.eat(For) {
            return Ok(false);
        }
        self.expect(Update)?;
        if self.at_name() {
            self.list(Self::path)?;
        }
        Ok(true)
    }

    fn field(&mut self) -> Parsed<Field> {
        if self.eat_sign("*") {
            return Ok(Field::All(None));
        }
        if self.at_name() && self.spelling(1) == "." && self.spelling(2) == "*" {
            let table = self.name()?;
            self.position += 2;
            return Ok(Field::All(Some(table)));
        }
        Ok(Field::Expr(self.expression()?, self.alias()?))
    }

    fn alias(&mut self) -> Parsed<Option<Name>> {
        if self.eat(As) || self.at_name() { self.word().map(Some) } else { Ok(None) }
    }

    fn source(&mut self) -> Parsed<Source> {
        self.descend()?;
        let table = if self.eat_sign("&") {
            Table::Parameter(self.word()?)
        } else if self.eat_sign("(") {
            let query = self.query()?;
            self.expect_sign(")")?;
            Table::Nested(Box::new(query))
        } else {
            Table::Named(self.path()?, self.table_arguments()?)
        };
        let mut source = Source { table, alias: self.alias()?, joins: Vec::new() };
        while let Some((keeps_left, keeps_right)) = self.join_kind()? {
            let joined = self.source()?;
            self.expect(By)?;
            source.joins.push(tree::Join { keeps_left, keeps_right, source: joined, on: self.expression()? });
        }
        self.depth -= 1;
        Ok(source)
    }

    fn table_arguments(&mut self) -> Parsed<Vec<Option<Expr>>> {
        if !self.eat_sign("(") {
            return Ok(Vec::new());
        }
        let arguments = self.list(|parser| match parser.spelling(0) {
            "," | ")" => Ok(None),
            _ => parser.expression().map(Some),
        })?;
        self.expect_sign(")")?;
        Ok(arguments)
    }

    fn join_kind(&mut self) -> Parsed<Option<(bool, bool)>> {
        let kind = match self.peek(0).kind {
            QueryTokenKind::Word(Some(Join | Inner)) => (false, false),
            QueryTokenKind::Word(Some(Left)) => (true, false),
            QueryTokenKind::Word(Some(Right)) => (false, true),
            QueryTokenKind::Word(Some(Full)) => (true, true),
            _ => return Ok(None),
        };
        if !self.eat(Join) {
            self.advance();
            self.eat(Outer);
            self.expect(Join)?;
        }
        Ok(Some(kind))
    }

    fn order_key(&mut self) -> Parsed<OrderKey> {
        let expr = self.expression()?;
        let descending = !self.eat(Ascending) && self.eat(Descending);
        self.refuse_name()?;
        Ok(OrderKey { expr, descending })
    }

    fn totals(&mut self) -> Parsed<tree::Totals> {
        let mut totals = tree::Totals::default();
        if !self.at(By) {
            totals.fields = self.list(|parser| Ok((parser.expression()?, parser.alias()?)))?;
        }
        self.expect(By)?;
        totals.overall = self.eat(Overall);
        if !totals.overall || self.eat_sign(",") {
            totals.by = self.list(Self::expression)?;
        }
        self.refuse_name()?;
        Ok(totals)
    }

    /// Hierarchies and period supplements follow a field as plain words.
    fn refuse_name(&self) -> Parsed<()> {
        const WORDS: [&str; 6] = ["ИЕРАРХИЯ", "HIERARCHY", "ТОЛЬКО", "ONLY", "ПЕРИОДАМИ", "PERIODS"];
        if WORDS.contains(&self.spelling(0).upper().as_str()) {
            Err(self.error(ErrorKind::Unsupported))
        } else {
            Ok(())
        }
    }

    pub fn list<T>(&mut self, item: fn(&mut Self) -> Parsed<T>) -> Parsed<Vec<T>> {
        let mut items = vec![item(self)?];
        while self.eat_sign(",") {
            items.push(item(self)?);
        }
        Ok(items)
    }

    pub fn path(&mut self) -> Parsed<Vec<Name>> {
        let mut path = vec![self.name()?];
        self.members(&mut path)?;
        Ok(path)
    }

    pub fn members(&mut self, path: &mut Vec<Name>) -> Parsed<()> {
        while self.eat_sign(".") {
            if matches!(self.spelling(0), "(" | "*") {
                return Err(self.error(ErrorKind::Unsupported));
            }
            path.push(self.word()?);
        }
        Ok(())
    }

    fn at_name(&self) -> bool {
        match self.peek(0).kind {
            QueryTokenKind::Word(Some(Order | Group | Index)) => {
                self.peek(1).kind != QueryTokenKind::Word(Some(By))
            }
            QueryTokenKind::Word(keyword) => !keyword.is_some_and(Keyword::is_reserved),
            _ => false,
        }
    }

    fn name(&mut self) -> Parsed<Name> {
        self.require(self.at_name())?;
        self.word()
    }

    pub fn word(&mut self) -> Parsed<Name> {
        self.require(matches!(self.peek(0).kind, QueryTokenKind::Word(_)))?;
        Ok(Name::new(self.advance()))
    }

    pub fn integer(&mut self) -> Parsed<u32> {
        let number = self.spelling(0).parse().map_err(|_| self.error(ErrorKind::Unexpected))?;
        self.advance();
        Ok(number)
    }

    pub fn descend(&mut self) -> Parsed<()> {
        self.depth += 1;
        if self.depth > MAX_DEPTH { Err(self.error(ErrorKind::TooDeep)) } else { Ok(()) }
    }

    pub fn peek(&self, ahead: usize) -> Token {
        self.tokens[(self.position + ahead).min(self.tokens.len() - 1)]
    }

    pub fn spelling(&self, ahead: usize) -> &'a str {
        &self.text[self.peek(ahead).span.range()]
    }

    pub fn advance(&mut self) -> &'a str {
        let spelling = self.spelling(0);
        self.position += 1;
        spelling
    }

    pub fn at(&self, keyword: Keyword) -> bool {
        self.peek(0).kind == QueryTokenKind::Word(Some(keyword))
    }

    pub fn eat(&mut self, keyword: Keyword) -> bool {
        let found = self.at(keyword);
        self.position += usize::from(found);
        found
    }

    fn eat_before_by(&mut self, keyword: Keyword) -> bool {
        self.peek(1).kind == QueryTokenKind::Word(Some(By)) && self.eat(keyword) && self.eat(By)
    }

    pub fn eat_sign(&mut self, sign: &str) -> bool {
        let found = self.spelling(0) == sign;
        self.position += usize::from(found);
        found
    }

    pub fn expect(&mut self, keyword: Keyword) -> Parsed<()> {
        let found = self.eat(keyword);
        self.require(found)
    }

    pub fn expect_sign(&mut self, sign: &str) -> Parsed<()> {
        let found = self.eat_sign(sign);
        self.require(found)
    }

    pub fn require(&self, holds: bool) -> Parsed<()> {
        if holds { Ok(()) } else { Err(self.error(ErrorKind::Unexpected)) }
    }

    pub fn error(&self, kind: ErrorKind) -> Error {
        Error { span: self.peek(0).span, kind }
    }
}
