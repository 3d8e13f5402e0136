//! Expressions, by precedence climbing.

use super::{
    SqlDialect,
    ast::{Aggregate, Expr, LockCall, Operator, Select},
    lexer::SqlTokenKind,
    parser::{Parsed, Parser, listed},
};
use crate::{Message, Span};
use std::ops::RangeInclusive;

const NOT: u8 = 3;
const COMPARISON: u8 = 4;
const SIGN: u8 = 8;

/// A subquery takes about as much stack to run as this many operators.
const SUBQUERY_LEVELS: usize = 16;

const INFIX: [(&str, u8, Operator); 15] = [
    ("OR", 1, Operator::Or),
    ("AND", 2, Operator::And),
    ("=", COMPARISON, Operator::Equal),
    ("<>", COMPARISON, Operator::NotEqual),
    ("!=", COMPARISON, Operator::NotEqual),
    ("<", COMPARISON, Operator::Less),
    ("<=", COMPARISON, Operator::LessOrEqual),
    (">", COMPARISON, Operator::Greater),
    (">=", COMPARISON, Operator::GreaterOrEqual),
    ("||", 5, Operator::Join),
    ("+", 6, Operator::Add),
    ("-", 6, Operator::Subtract),
    ("*", 7, Operator::Multiply),
    ("/", 7, Operator::Divide),
    ("%", 7, Operator::Remainder),
];

/// Names, and the fewest and most arguments.
const FUNCTIONS: [(&str, Operator, usize, usize); 19] = [
    ("COALESCE", Operator::Coalesce, 1, usize::MAX),
    ("IFNULL", Operator::Coalesce, 2, 2),
    ("NULLIF", Operator::NullIf, 2, 2),
    ("IF", Operator::Case, 3, 3),
    ("GREATEST", Operator::Greatest, 2, usize::MAX),
    ("LEAST", Operator::Least, 2, usize::MAX),
    ("CONCAT", Operator::Concat, 1, usize::MAX),
    ("ABS", Operator::Abs, 1, 1),
    ("MOD", Operator::Remainder, 2, 2),
    ("ROUND", Operator::Round, 1, 2),
    ("FLOOR", Operator::Floor, 1, 1),
    ("CEIL CEILING", Operator::Ceiling, 1, 1),
    ("LOWER", Operator::Lower, 1, 1),
    ("UPPER", Operator::Upper, 1, 1),
    ("CHAR_LENGTH", Operator::Length, 1, 1),
    ("NOW CURRENT_TIMESTAMP", Operator::Now, 0, 0),
    ("LAST_INSERT_ID LASTVAL", Operator::LastInsertId, 0, 0),
    ("ROW_COUNT", Operator::RowCount, 0, 0),
    ("HASHTEXT", Operator::HashText, 1, 1),
];

/// Names, and the fewest and most arguments. Those that start with `PG_` are PostgreSQL's.
const LOCK_FUNCTIONS: [(&str, LockCall, usize, usize); 9] = [
    ("PG_ADVISORY_XACT_LOCK", LockCall::Take { waits: true, for_session: false }, 1, 2),
    ("PG_TRY_ADVISORY_XACT_LOCK", LockCall::Take { waits: false, for_session: false }, 1, 2),
    ("PG_ADVISORY_LOCK", LockCall::Take { waits: true, for_session: true }, 1, 2),
    ("PG_TRY_ADVISORY_LOCK", LockCall::Take { waits: false, for_session: true }, 1, 2),
    ("PG_ADVISORY_UNLOCK", LockCall::Free, 1, 2),
    ("PG_ADVISORY_UNLOCK_ALL", LockCall::FreeAll, 0, 0),
    ("RELEASE_ALL_LOCKS", LockCall::FreeAll, 0, 0),
    ("GET_LOCK", LockCall::Take { waits: true, for_session: true }, 2, 2),
    ("RELEASE_LOCK", LockCall::Free, 1, 1),
];

const AGGREGATES: [(&str, Aggregate); 5] = [
    ("COUNT", Aggregate::Count),
    ("SUM", Aggregate::Sum),
    ("MIN", Aggregate::Min),
    ("MAX", Aggregate::Max),
    ("AVG", Aggregate::Avg),
];

fn negated(negate: bool, expr: Expr) -> Expr {
    if negate { Expr::Apply(Operator::Not, vec![expr]) } else { expr }
}

impl Parser<'_> {
    pub fn expr(&mut self) -> Parsed<Expr> {
        self.above(0)
    }

    /// An expression whose operators all bind tighter than `floor`.
    fn above(&mut self, floor: u8) -> Parsed<Expr> {
        let depth = self.depth;
        self.deepen(2)?;
        let mut left = self.operand()?;
        loop {
            let mut infix = INFIX.into_iter().find(|(word, ..)| self.at(word));
            if !self.pipes_join && self.at("||") {
                infix = Some(INFIX[0]);
            }
            left = match infix {
                Some((_, power, operator)) if power > floor => {
                    self.advance();
                    Expr::Apply(operator, vec![left, self.above(power)?])
                }
                None if !self.mysql && self.eat("::") => Expr::Cast(Box::new(left), self.data_type()?),
                None if floor < COMPARISON && listed("IS NOT IN BETWEEN LIKE ILIKE", self.peek(0)) => {
                    self.predicate(left)?
                }
                _ => break,
            };
            self.deepen(1)?;
        }
        self.depth = depth;
        Ok(left)
    }

    fn predicate(&mut self, value: Expr) -> Parsed<Expr> {
        let is = self.eat("IS");
        let negate = self.eat("NOT");
        let test = if is {
            if listed("TRUE FALSE DISTINCT", self.peek(0)) {
                return Err(self.unsupported(&format!("IS {}", self.peek(0))));
            }
            self.expect("NULL")?;
            Expr::Apply(Operator::IsNull, vec![value])
        } else if self.eat("BETWEEN") {
            self.repeatable(&value)?;
            let low = Expr::Apply(Operator::GreaterOrEqual, vec![value.clone(), self.above(COMPARISON)?]);
            self.expect("AND")?;
            let high = Expr::Apply(Operator::LessOrEqual, vec![value, self.above(COMPARISON)?]);
            Expr::Apply(Operator::And, vec![low, high])
        } else if self.eat("LIKE") {
            Expr::Apply(Operator::Like, vec![value, self.above(COMPARISON)?])
        } else if self.eat("ILIKE") {
            self.only_in(SqlDialect::Postgres, "ILIKE")?;
            Expr::Apply(Operator::LikeAnyCase, vec![value, self.above(COMPARISON)?])
        } else if self.at("IN ( SELECT") {
            self.advance();
            Expr::InQuery(Box::new(value), self.subquery()?)
        } else {
            self.expect("IN")?;
            self.expect("(")?;
            let mut list = self.list(Self::expr)?;
            self.expect(")")?;
            list.insert(0, value);
            Expr::Apply(Operator::In, list)
        };
        Ok(negated(negate, test))
    }

    /// `BETWEEN` and `CASE x` copy their operand, and copies of copies would grow exponentially.
    fn repeatable(&self, operand: &Expr) -> Parsed<()> {
        fn size(expr: &Expr) -> usize {
            let mut nodes = 0;
            expr.any(&mut |inner| {
                let below = inner.subquery().map(Select::expressions).unwrap_or_default();
                nodes += 1 + below.into_iter().map(size).sum::<usize>();
                false
            });
            nodes
        }
        if size(operand) > 32 { Err(self.unsupported("BETWEEN, CASE (…)")) } else { Ok(()) }
    }

    pub fn subquery(&mut self) -> Parsed<Box<Select>> {
        self.deepen(SUBQUERY_LEVELS)?;
        self.expect("(")?;
        let query = self.select(false)?;
        self.expect(")")?;
        self.depth -= SUBQUERY_LEVELS;
        Ok(Box::new(query))
    }

    pub fn operand(&mut self) -> Parsed<Expr> {
        if let Some(text) = self.string() {
            return Ok(Expr::Text(text.into()));
        }
        Ok(match self.kind() {
            SqlTokenKind::Number => self.number()?,
            SqlTokenKind::Variable if self.in_script => {
                self.reads.push(self.token(0).span);
                Expr::Variable(self.variable()?)
            }
            _ if self.eat("NULL") => Expr::Null,
            _ if self.eat("TRUE") => Expr::Bool(true),
            _ if self.eat("FALSE") => Expr::Bool(false),
            _ if self.eat("NOT") => negated(true, self.above(NOT)?),
            _ if self.eat("-") => Expr::Apply(Operator::Negate, vec![self.above(SIGN)?]),
            _ if self.eat("+") => self.above(SIGN)?,
            _ if self.eat("EXISTS") => Expr::Exists(self.subquery()?),
            _ if self.eat("CASE") => self.case()?,
            _ if self.at("( SELECT") => Expr::Query(self.subquery()?),
            _ if self.eat("(") => {
                let inner = self.expr()?;
                if self.at(",") {
                    return self.row_comparison(inner);
                }
                self.expect(")")?;
                inner
            }
            _ if self.mysql && self.eat("@@") => {
                self.eat("SESSION .");
                Expr::Setting(self.label()?.to_ascii_lowercase())
            }
            _ if self.at("INTERVAL") => return Err(self.unsupported("INTERVAL")),
            SqlTokenKind::Word if self.peek(1) == "(" => self.call()?,
            _ if self.eat("CURRENT_TIMESTAMP") => Expr::Apply(Operator::Now, Vec::new()),
            _ if self.at("CURRENT_DATE") => return Err(self.unsupported("CURRENT_DATE")),
            _ if self.at_name() => {
                let name = self.name()?;
                if self.eat(".") {
                    Expr::Column { table: Some(name), name: self.label()? }
                } else {
                    Expr::Column { table: None, name }
                }
            }
            _ => return Err(self.missing(Message::new("sql-wanted-value"))),
        })
    }

    /// `(a, b) = (x, y)`, `<>` or `IN ((x, y), …)`, from the first comma, as comparisons of the parts.
    fn row_comparison(&mut self, first: Expr) -> Parsed<Expr> {
        self.advance();
        let own: Vec<_> = [first].into_iter().chain(self.list(Self::expr)?).collect();
        self.expect(")")?;
        let row = |parser: &mut Self| {
            parser.expect("(")?;
            let values = parser.list(Self::expr)?;
            parser.expect(")").map(|()| values)
        };
        let negate = listed("<> != NOT", self.peek(0));
        let rows =
            if self.peek(1) == "(" && !self.peek(2).eq_ignore_ascii_case("SELECT") && self.eat_any("= <> !=")
            {
                vec![row(self)?]
            } else if self.at("IN ( (") || self.at("NOT IN ( (") {
                self.eat("NOT");
                self.position += 2;
                let rows = self.list(row)?;
                self.expect(")").map(|()| rows)?
            } else {
                return Err(self.unsupported(&format!("(a, b) {} {}", self.peek(0), self.peek(1))));
            };
        own.iter().try_for_each(|part| self.repeatable(part))?;
        if rows.iter().any(|row| row.len() != own.len()) {
            return Err(self.unsupported("(a, b) = (x, y, z)"));
        }
        self.deepen(rows.len() + own.len())?;
        let pair = |operator| move |left, right| Expr::Apply(operator, vec![left, right]);
        let equal = |row: Vec<Expr>| {
            let parts = own.iter().cloned().zip(row).map(|(left, right)| pair(Operator::Equal)(left, right));
            parts.reduce(pair(Operator::And))
        };
        Ok(negated(
            negate,
            rows.into_iter().filter_map(equal).reduce(pair(Operator::Or)).unwrap_or(Expr::Null),
        ))
    }

    fn number(&mut self) -> Parsed<Expr> {
        let text = self.peek(0);
        let (whole, fraction) = text.split_once('.').unwrap_or((text, ""));
        // `1e3` and `0x1F` would otherwise be read as a number with an alias.
        if self.token(1).kind == SqlTokenKind::Word && self.token(1).span.start == self.token(0).span.end {
            return Err(self.unsupported(&format!("{text}{}", self.peek(1))));
        }
        let digits = format!("{whole}{fraction}").parse().ok().filter(|_| fraction.len() <= 18);
        let digits = digits.ok_or_else(|| self.unsupported(text))?;
        self.advance();
        Ok(Expr::Number { digits, scale: fraction.len() as u32 })
    }

    fn case(&mut self) -> Parsed<Expr> {
        let subject = if self.at("WHEN") { None } else { Some(self.expr()?) };
        let mut parts = Vec::new();
        while parts.is_empty() || self.at("WHEN") {
            self.expect("WHEN")?;
            let test = self.expr()?;
            parts.push(match &subject {
                Some(subject) => {
                    self.repeatable(subject)?;
                    Expr::Apply(Operator::Equal, vec![subject.clone(), test])
                }
                None => test,
            });
            self.expect("THEN")?;
            parts.push(self.expr()?);
        }
        parts.push(if self.eat("ELSE") { self.expr()? } else { Expr::Null });
        self.expect("END")?;
        Ok(Expr::Apply(Operator::Case, parts))
    }

    fn call(&mut self) -> Parsed<Expr> {
        let name = self.peek(0).to_ascii_uppercase();
        let (unknown, span) = (self.unsupported(&format!("{name}()")), self.token(0).span);
        self.position += 2;
        let call = if let Some((_, function)) = AGGREGATES.into_iter().find(|(known, _)| *known == name) {
            let distinct = self.eat("DISTINCT");
            let all_rows = function == Aggregate::Count && self.eat("*");
            let argument = if all_rows { None } else { Some(Box::new(self.expr()?)) };
            Expr::Aggregate { function, distinct, argument }
        } else if name == "CAST" {
            let value = self.expr()?;
            self.expect("AS")?;
            Expr::Cast(Box::new(value), self.data_type()?)
        } else if listed("VALUES VALUE", &name) {
            self.only_in(SqlDialect::MySql, "VALUES()")?;
            Expr::Column { table: Some("excluded".into()), name: self.name()? }
        } else if let Some((_, call, fewest, most)) =
            LOCK_FUNCTIONS.into_iter().find(|(known, ..)| *known == name)
        {
            let dialect = if name.starts_with("PG_") { SqlDialect::Postgres } else { SqlDialect::MySql };
            self.only_in(dialect, &format!("{name}()"))?;
            Expr::NamedLock(call, self.arguments(&name, span, fewest..=most)?)
        } else {
            let found = FUNCTIONS.into_iter().find(|(known, ..)| listed(known, &name));
            let (_, operator, fewest, most) = found.ok_or(unknown)?;
            let arguments = self.arguments(&name, span, fewest..=most)?;
            if operator == Operator::HashText {
                self.only_in(SqlDialect::Postgres, "HASHTEXT()")?;
            }
            if listed("IF IFNULL", &name) {
                self.only_in(SqlDialect::MySql, &format!("{name}()"))?;
            }
            let strict = self.mysql && operator == Operator::Concat;
            Expr::Apply(if strict { Operator::Join } else { operator }, arguments)
        };
        self.expect(")")?;
        if self.at("OVER") || self.at("FILTER (") {
            return Err(self.unexpected(","));
        }
        Ok(call)
    }

    fn arguments(&mut self, name: &str, span: Span, count: RangeInclusive<usize>) -> Parsed<Vec<Expr>> {
        let arguments = if self.at(")") { Vec::new() } else { self.list(Self::expr)? };
        if count.contains(&arguments.len()) {
            return Ok(arguments);
        }
        Err(super::Error { span, ..self.error(Message::new("sql-argument-count").with("name", name)) })
    }
}
