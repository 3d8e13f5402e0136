//! Expressions, by precedence climbing.

use super::{
    SqlDialect,
    ast::*,
    keywords::listed,
    lexer::SqlTokenKind,
    parser::{Parsed, Parser},
};
use crate::Message;

/// How tightly an operator binds, from the loosest.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Binding {
    Nothing,
    Or,
    Xor,
    And,
    Not,
    Comparison,
    Join,
    BitAnd,
    Sum,
    Product,
    Power,
    Sign,
}

/// A subquery takes about as much stack to run as this many operators.
const SUBQUERY_LEVELS: usize = 16;

/// The most digits after the point in a number.
const MAX_SCALE: u32 = 18;

const TIME_UNITS: &str = "SECOND MINUTE HOUR DAY WEEK MONTH QUARTER YEAR";

impl Parser<'_> {
    pub fn expr(&mut self) -> Parsed<Expr> {
        self.above(Binding::Nothing)
    }

    /// One side of a comparison.
    pub fn comparand(&mut self) -> Parsed<Expr> {
        self.above(Binding::Comparison)
    }

    fn infix(&self) -> Option<(Binding, Operator)> {
        Some(match self.peek(0) {
            "=" => (Binding::Comparison, Operator::Equal),
            "<>" | "!=" => (Binding::Comparison, Operator::NotEqual),
            "<" => (Binding::Comparison, Operator::Less),
            "<=" => (Binding::Comparison, Operator::LessOrEqual),
            ">" => (Binding::Comparison, Operator::Greater),
            ">=" => (Binding::Comparison, Operator::GreaterOrEqual),
            "<=>" => (Binding::Comparison, Operator::Same),
            "||" if self.pipes_join => (Binding::Join, Operator::Join),
            "||" => (Binding::Or, Operator::Or),
            "&&" if self.mysql => (Binding::And, Operator::And),
            "|" => (Binding::Join, Operator::BitOr),
            "&" => (if self.mysql { Binding::BitAnd } else { Binding::Join }, Operator::BitAnd),
            "+" => (Binding::Sum, Operator::Add),
            "-" => (Binding::Sum, Operator::Subtract),
            "*" => (Binding::Product, Operator::Multiply),
            "/" => (Binding::Product, Operator::Divide),
            "%" => (Binding::Product, Operator::Remainder),
            "~" if !self.mysql => (Binding::Join, Operator::Matches),
            "^" if !self.mysql => (Binding::Power, Operator::Power),
            _ if self.kind() != SqlTokenKind::Word => return None,
            _ if self.at("AND") => (Binding::And, Operator::And),
            _ if self.at("OR") => (Binding::Or, Operator::Or),
            _ if self.mysql && self.at("XOR") => (Binding::Xor, Operator::Xor),
            _ if self.mysql && self.at("DIV") => (Binding::Product, Operator::Quotient),
            _ if self.mysql && self.at("MOD") => (Binding::Product, Operator::Remainder),
            _ => return None,
        })
    }

    /// An expression whose operators all bind tighter than `floor`.
    fn above(&mut self, floor: Binding) -> Parsed<Expr> {
        let depth = self.depth;
        self.deepen(2)?;
        let mut left = self.operand()?;
        loop {
            left = match self.infix() {
                Some((binding, operator)) if binding > floor => {
                    if operator == Operator::Same {
                        self.only_in(SqlDialect::MySql, "<=>")?;
                    }
                    self.advance();
                    if operator == Operator::Matches && self.eat("*") {
                        Self::binary(Operator::MatchesAnyCase, left, self.above(binding)?)
                    } else if binding == Binding::Comparison && self.at_quantifier() {
                        self.quantified(left, operator)?
                    } else {
                        Self::binary(operator, left, self.above(binding)?)
                    }
                }
                // The model's one collation, and its one time zone.
                None if self.at("COLLATE") && self.mysql && self.peek(1).ends_with("_ci")
                    || !self.mysql && self.at("AT TIME ZONE 'UTC'") =>
                {
                    self.position += if self.mysql { 2 } else { 4 };
                    left
                }
                None if !self.mysql && self.eat("::") => self.cast(left)?,
                None if floor < Binding::Comparison && self.at_predicate() => self.predicate(left)?,
                _ => break,
            };
            self.deepen(1)?;
        }
        self.depth = depth;
        Ok(left)
    }

    /// An interval is no value here, so arithmetic takes it in at once.
    pub fn binary(operator: Operator, left: Expr, right: Expr) -> Expr {
        const INTERVAL: Operator = Operator::Time(TimeFunction::Interval);
        let scaled = |mut parts: Vec<Expr>, factor: Expr| {
            let own = std::mem::replace(&mut parts[0], Expr::Null);
            parts[0] = Expr::Apply(Operator::Multiply, vec![own, factor]);
            parts
        };
        let shifted = |moment, parts| {
            Expr::Apply(Operator::Time(TimeFunction::Shift), [moment].into_iter().chain(parts).collect())
        };
        match (operator, left, right) {
            (Operator::Add, moment, Expr::Apply(INTERVAL, parts))
            | (Operator::Add, Expr::Apply(INTERVAL, parts), moment) => shifted(moment, parts),
            (Operator::Subtract, moment, Expr::Apply(INTERVAL, parts)) => {
                shifted(moment, scaled(parts, Expr::whole(-1)))
            }
            (Operator::Multiply, factor, Expr::Apply(INTERVAL, parts))
            | (Operator::Multiply, Expr::Apply(INTERVAL, parts), factor) => {
                Expr::Apply(INTERVAL, scaled(parts, factor))
            }
            (Operator::Equal, Expr::Apply(Operator::Binary, mut own), other)
            | (Operator::Equal, other, Expr::Apply(Operator::Binary, mut own)) => {
                own.push(other);
                Expr::Apply(Operator::SameBytes, own)
            }
            (_, left, right) => Expr::Apply(operator, vec![left, right]),
        }
    }

    pub fn interval_of(amount: Expr, unit: &str) -> Expr {
        let unit = Expr::Text(unit.to_ascii_lowercase().into());
        Expr::Apply(Operator::Time(TimeFunction::Interval), vec![Expr::whole(1), amount, unit])
    }

    fn interval(&mut self) -> Parsed<Expr> {
        let amount = if self.mysql { self.expr()? } else { self.operand()? };
        if listed(TIME_UNITS, self.peek(0)) && listed("TO (", self.peek(1)) {
            Err(self.unsupported(&format!("INTERVAL … {} {}", self.peek(0), self.peek(1))))
        } else if listed(TIME_UNITS, self.peek(0)) {
            Ok(Self::interval_of(amount, self.advance()))
        } else if !self.mysql {
            Ok(Self::interval_of(amount, ""))
        } else if self.peek(0).contains('_') || self.at("MICROSECOND") || self.at(",") {
            Err(self.unsupported(&format!("INTERVAL … {}", self.peek(0))))
        } else {
            Err(self.unexpected("DAY"))
        }
    }

    /// The type after `::` or `AS`.
    pub fn cast(&mut self, value: Expr) -> Parsed<Expr> {
        Ok(match () {
            _ if self.eat("INTERVAL") => Self::interval_of(value, ""),
            _ if self.eat("REGCLASS") => value,
            // A label of an enumeration, as `pg_dump` writes it.
            _ if self.at("public .") => self.object_name().map(|_| value)?,
            _ => Expr::Cast(Box::new(value), self.data_type()?),
        })
    }

    pub fn at_subquery(&self) -> bool {
        self.at("(")
            && (listed("SELECT WITH", self.peek(1))
                || self.at("( VALUES (") && !(self.mysql && self.token(3).kind == SqlTokenKind::Word))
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
        if let Some(mut text) = self.string() {
            // MySQL joins strings that stand side by side.
            while let Some(more) = self.mysql.then(|| self.string()).flatten() {
                text += &more;
            }
            return Ok(Expr::Text(text.into()));
        }
        Ok(match self.kind() {
            SqlTokenKind::Number => self.number()?,
            SqlTokenKind::Variable if self.in_script => {
                self.reads.push(self.token(0).span);
                Expr::Variable(self.variable()?)
            }
            SqlTokenKind::Parameter if self.verb.eq_ignore_ascii_case("PREPARE") => {
                Expr::Variable(self.advance()[1..].to_owned())
            }
            SqlTokenKind::Word | SqlTokenKind::QuotedName => self.worded()?,
            _ if self.parameters.is_some() && self.eat("?") => {
                self.parameters = self.parameters.map(|count| count + 1);
                Expr::Variable(self.parameters.unwrap_or_default().to_string())
            }
            _ if self.eat("-") => Expr::Apply(Operator::Negate, vec![self.above(Binding::Sign)?]),
            _ if self.eat("+") => self.above(Binding::Sign)?,
            _ if self.mysql && self.eat("!") => Expr::Apply(Operator::Not, vec![self.above(Binding::Sign)?]),
            _ if self.at_subquery() => Expr::Query(self.subquery()?),
            _ if self.at("(") => self.bracket()?,
            _ if self.mysql && self.eat("@@") => Expr::Setting(self.setting_name()?),
            _ if self.mysql && self.at("@") => {
                let name = self.user_variable()?;
                if self.eat(":=") { Expr::AssignUser(name, Box::new(self.expr()?)) } else { Expr::User(name) }
            }
            _ => return Err(self.missing(Message::new("sql-wanted-value"))),
        })
    }

    /// An expression in brackets, or a row.
    fn bracket(&mut self) -> Parsed<Expr> {
        let mut parts = self.bracketed(Self::expr)?;
        if parts.len() == 1 { Ok(parts.remove(0)) } else { self.row_comparison(parts) }
    }

    pub fn user_variable(&mut self) -> Parsed<String> {
        self.expect("@")?;
        Ok(self.string().map_or_else(|| self.label(), Ok)?.to_lowercase())
    }

    /// An operand that starts with a word.
    fn worded(&mut self) -> Parsed<Expr> {
        if !self.mysql {
            self.eat("pg_catalog .");
        }
        let before_text = self.token(1).kind == SqlTokenKind::Text;
        let has_zone = listed("TIME TIMESTAMP", self.peek(0))
            && listed("WITH WITHOUT", self.peek(1))
            && listed("TIME", self.peek(2));
        Ok(match () {
            _ if self.eat("NULL") => Expr::Null,
            _ if self.eat("TRUE") => Expr::Bool(true),
            _ if self.eat("FALSE") => Expr::Bool(false),
            _ if self.eat("NOT") => Expr::Apply(Operator::Not, vec![self.above(Binding::Not)?]),
            _ if self.mysql && self.eat("BINARY") => {
                Expr::Apply(Operator::Binary, vec![self.above(Binding::Sign)?])
            }
            _ if self.eat("EXISTS") => Expr::Exists(self.subquery()?),
            _ if self.eat("CASE") => self.case()?,
            _ if (self.mysql || before_text) && self.eat("INTERVAL") => self.interval()?,
            _ if self.peek(1) == "(" && self.eat("ROW") => self.bracket()?,
            _ if self.at("ARRAY") && !self.mysql => return Err(self.unsupported("ARRAY[…]")),
            _ if before_text && self.eat_any("N _utf8 _utf8mb4 _utf8mb3") => self.operand()?,
            _ if before_text
                && listed("X B", self.peek(0))
                && self.token(0).span.end == self.token(1).span.start =>
            {
                return Err(self.unsupported(&format!("{}'…'", self.peek(0))));
            }
            _ if has_zone
                || before_text
                    && (!self.mysql && self.at_name() || listed("DATE TIME TIMESTAMP", self.peek(0)))
                    && self.at_type() =>
            {
                let kind = self.data_type()?;
                Expr::Cast(Box::new(self.operand()?), kind)
            }
            _ if self.mysql && self.eat("NEXT VALUE FOR") => {
                let name = Expr::Text(self.object_name()?.into());
                Expr::Apply(Operator::Session(SessionFunction::NextValue), vec![name])
            }
            _ if self.kind() == SqlTokenKind::Word && self.peek(1) == "(" => self.call()?,
            _ if self.eat_any("CURRENT_TIMESTAMP LOCALTIMESTAMP") => Expr::Apply(Operator::Now, Vec::new()),
            _ if self.eat("CURRENT_DATE") => Expr::Apply(Operator::Time(TimeFunction::Today), Vec::new()),
            _ if listed("CURRENT_TIME LOCALTIME CURRENT_USER CURRENT_ROLE", self.peek(0))
                || listed(
                    if self.mysql {
                        "UTC_DATE UTC_TIME UTC_TIMESTAMP"
                    } else {
                        "CURRENT_SCHEMA CURRENT_CATALOG SESSION_USER"
                    },
                    self.peek(0),
                ) =>
            {
                return Err(self.unsupported(&self.peek(0).to_ascii_uppercase()));
            }
            _ if self.at_name() => {
                let name = if self.peek(1) == "." && listed(". (", self.peek(3)) {
                    self.object_name()?
                } else {
                    self.name()?
                };
                if self.at("(") {
                    return Err(self.unsupported(&format!("{name}()")));
                } else if self.at(". *") {
                    return Err(self.unsupported(&format!("f({name}.*)")));
                } else if self.eat(".") {
                    Expr::Column { table: Some(name), name: self.label()? }
                } else {
                    Expr::Column { table: None, name }
                }
            }
            _ => return Err(self.missing(Message::new("sql-wanted-value"))),
        })
    }

    fn number(&mut self) -> Parsed<Expr> {
        let text = self.peek(0);
        let (whole, fraction) = text.split_once('.').unwrap_or((text, ""));
        // `1e3` and `0x1F` would otherwise be read as a number with an alias.
        let is_glued =
            self.token(1).kind == SqlTokenKind::Word && self.token(1).span.start == self.token(0).span.end;
        let suffix = if is_glued { self.peek(1) } else { "" };
        let exponent = if is_glued {
            suffix.strip_prefix(['e', 'E']).and_then(|digits| digits.parse().ok())
        } else {
            Some(0)
        };
        let scale = fraction.len() as u32;
        let number = exponent.filter(|_| scale <= MAX_SCALE).and_then(|exponent: u32| {
            let digits: i64 = format!("{whole}{fraction}").parse().ok()?;
            let digits = digits.checked_mul(10i64.checked_pow(exponent.saturating_sub(scale))?)?;
            Some(Expr::Number { digits, scale: scale.saturating_sub(exponent) })
        });
        let number = number.ok_or_else(|| self.unsupported(&format!("{text}{suffix}")))?;
        self.position += 1 + usize::from(is_glued);
        Ok(number)
    }

    fn case(&mut self) -> Parsed<Expr> {
        let subject = if self.at("WHEN") { None } else { Some(self.expr()?) };
        let mut parts = Vec::new();
        while parts.is_empty() || self.at("WHEN") {
            self.expect("WHEN")?;
            let test = self.expr()?;
            parts.push(match &subject {
                Some(subject) => {
                    self.repeat(subject, 1)?;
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
}
