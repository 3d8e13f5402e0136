//! Calls of functions, including those that have words among their arguments.

use super::{
    Error, SqlDialect,
    ast::*,
    functions::{Callee, FUNCTIONS, Signature},
    keywords::listed,
    parser::{Parsed, Parser},
};
use crate::Message;

/// How many tokens on a window's definition is looked for.
const MAX_LOOKAHEAD: usize = 200;

impl Parser<'_> {
    pub fn call(&mut self) -> Parsed<Expr> {
        let name = self.peek(0).to_ascii_uppercase();
        let (span, start) = (self.token(0).span, self.position);
        self.position += 2;
        if let Some(call) = self.worded_call(&name)? {
            return self.expect(")").map(|()| call);
        }
        let own = if self.mysql { SqlDialect::MySql } else { SqlDialect::Postgres };
        let named = FUNCTIONS.iter().filter(|function| listed(function.names, &name));
        let Some(function) = named.max_by_key(|function| function.only.is_none_or(|only| only == own)) else {
            self.position = start;
            return Err(self.unsupported(&format!("{name}()")));
        };
        // A script's own expressions are not sent to the server, so they may use either's plain functions.
        let is_local = self.mysql && self.pipes_join && !listed("HASHTEXT", &name);
        if let Some(only) = function.only.filter(|_| !is_local) {
            self.only_in(only, &format!("{name}()"))?;
        }
        let groups = matches!(function.callee, Callee::Aggregate(_) | Callee::Listing);
        let distinct = groups && !self.eat("ALL") && self.eat("DISTINCT");
        let all_rows = function.callee == Callee::Aggregate(Aggregate::Count) && self.eat("*");
        let arguments = if all_rows || self.at(")") { Vec::new() } else { self.list(Self::expr)? };
        if !listed(") ORDER SEPARATOR", self.peek(0)) {
            return Err(self.unexpected(")"));
        }
        // PostgreSQL's functions have more forms than are declared here.
        if !self.mysql && arguments.len() > *function.arguments.end() {
            return Err(
                self.unsupported(&format!("{name}({})", vec!["…"; arguments.len().min(9)].join(", ")))
            );
        }
        if !all_rows && !function.arguments.contains(&arguments.len()) {
            return Err(Error { span, ..self.error(Message::new("sql-argument-count").with("name", name)) });
        }
        if function.callee == Callee::Listing {
            return self.listing(distinct, arguments);
        }
        // The order makes no difference to these.
        if groups && !self.mysql {
            self.order()?;
        }
        self.expect(")")?;
        self.complete(function, distinct, arguments)
    }

    fn complete(&mut self, function: &Signature, distinct: bool, mut arguments: Vec<Expr>) -> Parsed<Expr> {
        Ok(match function.callee {
            // MariaDB names a sequence as it would a table.
            Callee::Operator(
                operator @ Operator::Session(SessionFunction::NextValue | SessionFunction::CurrentValue),
            ) if self.mysql => match &arguments[..] {
                [] => Expr::Apply(Operator::LastInsertId, arguments),
                [Expr::Column { name, .. }] => Expr::Apply(operator, vec![Expr::Text(name.as_str().into())]),
                _ => Expr::Apply(operator, arguments),
            },
            Callee::Operator(operator) => Expr::Apply(operator, arguments),
            Callee::Swapped(operator) => {
                arguments.swap(0, 1);
                Expr::Apply(operator, arguments)
            }
            Callee::PartOfTime(unit) => {
                let moment = arguments.pop().unwrap_or(Expr::Apply(Operator::Now, Vec::new()));
                Expr::Apply(Operator::Time(TimeFunction::Extract), vec![Expr::Text(unit.into()), moment])
            }
            Callee::Shift(operator) => {
                let (mut amount, moment) = (arguments.remove(1), arguments.remove(0));
                if !matches!(amount, Expr::Apply(Operator::Time(TimeFunction::Interval), _)) {
                    amount = Self::interval_of(amount, "day");
                }
                Self::binary(operator, moment, amount)
            }
            Callee::Date => Expr::Cast(Box::new(arguments.remove(0)), Type::Date),
            Callee::Lock(call) => Expr::NamedLock(call, arguments),
            // The values are told apart as one text, with a character between them that none has.
            Callee::Aggregate(function) if arguments.len() > 1 && distinct && self.mysql => {
                let parts =
                    arguments.into_iter().flat_map(|argument| [argument, Expr::Text("\u{1f}".into())]);
                Expr::Aggregate {
                    function,
                    distinct,
                    argument: Some(Box::new(Expr::Apply(Operator::Join, parts.collect()))),
                }
            }
            Callee::Aggregate(_) if arguments.len() > 1 => return Err(self.unsupported("COUNT(a, b)")),
            Callee::Aggregate(function) => {
                let argument = self.filtered(arguments.pop())?;
                if self.at("OVER") && !distinct {
                    return self.window(WindowFunction::Aggregate(function), Vec::from_iter(argument));
                }
                Expr::Aggregate { function, distinct, argument: argument.map(Box::new) }
            }
            Callee::Window(function) => self.window(function, arguments)?,
            Callee::Listing => Expr::Null,
        })
    }

    /// `FILTER (WHERE …)` makes the argument `NULL`, which aggregates skip, in the rows that fail it.
    fn filtered(&mut self, argument: Option<Expr>) -> Parsed<Option<Expr>> {
        if !self.at("FILTER (") {
            return Ok(argument);
        }
        self.only_in(SqlDialect::Postgres, "FILTER")?;
        self.expect("FILTER ( WHERE")?;
        let parts = vec![self.expr()?, argument.unwrap_or(Expr::whole(1)), Expr::Null];
        self.expect(")").map(|()| Some(Expr::Apply(Operator::Case, parts)))
    }

    fn listing(&mut self, distinct: bool, mut arguments: Vec<Expr>) -> Parsed<Expr> {
        let order = self.order()?;
        let separator = match () {
            _ if !self.mysql => arguments.remove(1),
            _ if self.eat("SEPARATOR") => self.operand()?,
            _ => Expr::Text(",".into()),
        };
        self.expect(")")?;
        let value =
            if arguments.len() == 1 { arguments.remove(0) } else { Expr::Apply(Operator::Join, arguments) };
        let value = self.filtered(Some(value))?.unwrap_or(Expr::Null);
        Ok(Expr::Listing(Box::new(Listing { distinct, value, separator, order })))
    }

    fn window(&mut self, function: WindowFunction, arguments: Vec<Expr>) -> Parsed<Expr> {
        self.expect("OVER")?;
        if !self.at_name() {
            return self.window_definition(function, arguments);
        }
        // A named window is defined further on.
        let (name, here) = (self.advance(), self.position);
        let defines = |ahead: &usize| {
            self.peek(ahead + 1).eq_ignore_ascii_case(name)
                && listed("WINDOW ,", self.peek(*ahead))
                && listed("AS", self.peek(ahead + 2))
        };
        let ahead =
            (0..MAX_LOOKAHEAD).find(defines).ok_or_else(|| self.unsupported(&format!("OVER {name}")))?;
        self.position += ahead + 3;
        let mut rest = (0..MAX_LOOKAHEAD).map(|ahead| self.peek(ahead)).take_while(|&word| word != ";");
        if rest.any(|word| word.eq_ignore_ascii_case("OVER")) {
            return Err(self.unsupported("WINDOW … OVER"));
        }
        let (reads, window) = (self.reads.len(), self.window_definition(function, arguments)?);
        self.position = here;
        self.reads.truncate(reads);
        Ok(window)
    }

    fn window_definition(&mut self, function: WindowFunction, arguments: Vec<Expr>) -> Parsed<Expr> {
        self.expect("(")?;
        if !listed("PARTITION ORDER ROWS RANGE )", self.peek(0)) {
            return Err(self.unsupported("OVER (w …)"));
        }
        let partition = if self.eat("PARTITION BY") { self.list(Self::expr)? } else { Vec::new() };
        let order = self.order()?;
        let frame = self.frame()?;
        self.expect(")")?;
        Ok(Expr::Window(Box::new(Window { function, arguments, partition, order, frame })))
    }

    fn frame(&mut self) -> Parsed<Frame> {
        if !self.eat("ROWS") {
            self.eat("RANGE BETWEEN UNBOUNDED PRECEDING AND CURRENT ROW");
            return Ok(Frame::ToLastPeer);
        }
        let has_end = self.eat("BETWEEN");
        let before = self.frame_bound("PRECEDING")?;
        let after = if has_end && self.eat("AND") { self.frame_bound("FOLLOWING")? } else { 0 };
        Ok(Frame::Rows { before, after })
    }

    fn frame_bound(&mut self, side: &str) -> Parsed<u32> {
        if self.eat("CURRENT ROW") {
            return Ok(0);
        }
        let distance = if self.eat("UNBOUNDED") { u32::MAX } else { self.count()? };
        self.expect(side).map(|()| distance)
    }

    /// The arguments of a function that has a grammar of its own, or `None` for any other.
    fn worded_call(&mut self, name: &str) -> Parsed<Option<Expr>> {
        Ok(Some(match name {
            "CAST" | "CONVERT" if self.mysql || name == "CAST" => {
                let value = self.expr()?;
                self.expect(if name == "CAST" { "AS" } else { "," })?;
                self.cast(value)?
            }
            "VALUES" | "VALUE" => {
                self.only_in(SqlDialect::MySql, "VALUES()")?;
                let mut name = self.name()?;
                if self.eat(".") {
                    name = self.label()?;
                }
                Expr::Column { table: Some("excluded".into()), name }
            }
            "EXTRACT" => {
                let unit = self.unit()?;
                self.expect("FROM")?;
                Expr::Apply(Operator::Time(TimeFunction::Extract), vec![unit, self.expr()?])
            }
            "TIMESTAMPDIFF" if self.mysql => {
                let mut arguments = vec![self.unit()?];
                while arguments.len() < 3 {
                    self.expect(",")?;
                    arguments.push(self.expr()?);
                }
                Expr::Apply(Operator::Time(TimeFunction::Between), arguments)
            }
            "POSITION" => {
                let wanted = self.comparand()?;
                self.expect("IN")?;
                Expr::Apply(Operator::Text(TextFunction::Position), vec![self.expr()?, wanted])
            }
            "SUBSTRING" if self.has_word_among_arguments("SIMILAR") => {
                return Err(self.unsupported("SUBSTRING(… SIMILAR …)"));
            }
            "SUBSTRING" | "SUBSTR" if self.has_word_among_arguments("FROM FOR") => {
                let text = self.expr()?;
                let start = self.clause("FROM")?.unwrap_or(Expr::whole(1));
                let arguments = [text, start].into_iter().chain(self.clause("FOR")?);
                Expr::Apply(Operator::Text(TextFunction::Substring), arguments.collect())
            }
            "TRIM" if self.has_word_among_arguments("FROM BOTH LEADING TRAILING") => self.trim()?,
            _ => return Ok(None),
        }))
    }

    fn has_word_among_arguments(&self, words: &str) -> bool {
        let mut depth = 0;
        for word in (0..).map(|ahead| self.peek(ahead)).take_while(|word| !word.is_empty()) {
            depth += i32::from(word == "(") - i32::from(word == ")");
            if depth < 0 || depth == 0 && word == "," {
                break;
            }
            if depth == 0 && listed(words, word) {
                return true;
            }
        }
        false
    }

    fn trim(&mut self) -> Parsed<Expr> {
        let function = match () {
            _ if self.eat("LEADING") => TextFunction::TrimStart,
            _ if self.eat("TRAILING") => TextFunction::TrimEnd,
            _ => TextFunction::Trim,
        };
        self.eat("BOTH");
        let first = if self.at("FROM") { None } else { Some(self.expr()?) };
        Ok(Expr::Apply(Operator::Text(function), self.clause("FROM")?.into_iter().chain(first).collect()))
    }

    /// `DAY`, `HOUR` and so on, as a text.
    fn unit(&mut self) -> Parsed<Expr> {
        let unit = self.string().map_or_else(|| self.label(), Ok)?;
        Ok(Expr::Text(unit.to_ascii_lowercase().into()))
    }
}
