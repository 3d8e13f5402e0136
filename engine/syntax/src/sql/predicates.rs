//! `IS`, `IN`, `BETWEEN`, `LIKE`, `ANY` and comparisons of rows, most of them in terms of simpler operators.

use super::{
    SqlDialect,
    ast::*,
    keywords::listed,
    parser::{Parsed, Parser},
};

/// The most nodes that are copied in a short text. A long one may have more.
const MAX_COPIED: usize = 1_000;

fn negated(negate: bool, expr: Expr) -> Expr {
    if negate { Expr::Apply(Operator::Not, vec![expr]) } else { expr }
}

/// Joins conditions in a tree that is as shallow as it can be.
fn balanced(operator: Operator, mut parts: Vec<Expr>) -> Expr {
    if parts.len() < 2 {
        return parts.pop().unwrap_or(Expr::Bool(operator == Operator::And));
    }
    let rest = parts.split_off(parts.len() / 2);
    Expr::Apply(operator, vec![balanced(operator, parts), balanced(operator, rest)])
}

impl Parser<'_> {
    pub fn at_predicate(&self) -> bool {
        listed("IS IN BETWEEN LIKE ILIKE", self.peek(0))
            || self.mysql && listed("REGEXP RLIKE", self.peek(0))
            || self.at("NOT") && !listed("NULL VALID DEFERRABLE", self.peek(1))
            || !self.mysql && listed("ISNULL NOTNULL", self.peek(0))
    }

    pub fn predicate(&mut self, value: Expr) -> Parsed<Expr> {
        if listed("ISNULL NOTNULL", self.peek(0)) {
            let negate = self.advance().eq_ignore_ascii_case("NOTNULL");
            return Ok(negated(negate, Expr::Apply(Operator::IsNull, vec![value])));
        }
        let is = self.eat("IS");
        let negate = self.eat("NOT");
        let test = if is {
            self.is(value)?
        } else if self.eat("BETWEEN") {
            if self.at("SYMMETRIC") {
                return Err(self.unsupported("BETWEEN SYMMETRIC"));
            }
            self.repeat(&value, 1)?;
            let low = Expr::Apply(Operator::GreaterOrEqual, vec![value.clone(), self.comparand()?]);
            self.expect("AND")?;
            let high = Expr::Apply(Operator::LessOrEqual, vec![value, self.comparand()?]);
            Expr::Apply(Operator::And, vec![low, high])
        } else if self.mysql && self.eat_any("REGEXP RLIKE") {
            Expr::Apply(Operator::MatchesAnyCase, vec![value, self.comparand()?])
        } else if listed("LIKE ILIKE", self.peek(0)) {
            self.like(value)?
        } else {
            self.expect("IN")?;
            if self.at_subquery() {
                Expr::InQuery(Box::new(value), self.subquery()?)
            } else {
                Expr::Apply(Operator::In, [value].into_iter().chain(self.bracketed(Self::expr)?).collect())
            }
        };
        Ok(negated(negate, test))
    }

    fn is(&mut self, value: Expr) -> Parsed<Expr> {
        if self.at("DISTINCT FROM") {
            self.only_in(SqlDialect::Postgres, "IS DISTINCT FROM")?;
            self.position += 2;
            return Ok(negated(true, Expr::Apply(Operator::Same, vec![value, self.comparand()?])));
        }
        if listed("TRUE FALSE", self.peek(0)) {
            let test = negated(self.advance().eq_ignore_ascii_case("FALSE"), value);
            return Ok(Expr::Apply(Operator::Case, vec![test, Expr::Bool(true), Expr::Bool(false)]));
        }
        if !self.eat("UNKNOWN") {
            self.expect("NULL")?;
        }
        Ok(Expr::Apply(Operator::IsNull, vec![value]))
    }

    fn like(&mut self, value: Expr) -> Parsed<Expr> {
        let operator = if self.at("LIKE") { Operator::Like } else { Operator::LikeAnyCase };
        if operator == Operator::LikeAnyCase {
            self.only_in(SqlDialect::Postgres, "ILIKE")?;
        }
        self.advance();
        if self.at_quantifier() {
            return self.quantified(value, operator);
        }
        let mut arguments = vec![value, self.comparand()?];
        if self.eat("ESCAPE") {
            arguments.push(self.comparand()?);
        }
        Ok(Expr::Apply(operator, arguments))
    }

    pub fn at_quantifier(&self) -> bool {
        self.peek(1) == "(" && listed("ANY SOME ALL", self.peek(0))
    }

    /// `ANY (…)` or `ALL (…)` after a comparison.
    pub fn quantified(&mut self, value: Expr, operator: Operator) -> Parsed<Expr> {
        let all = self.advance().eq_ignore_ascii_case("ALL");
        let is_membership = operator == if all { Operator::NotEqual } else { Operator::Equal };
        if self.at_subquery() {
            let (value, query) = (Box::new(value), self.subquery()?);
            return Ok(if is_membership {
                negated(all, Expr::InQuery(value, query))
            } else {
                Expr::Quantified { value, operator, all, query }
            });
        }
        self.only_in(SqlDialect::Postgres, "ANY (ARRAY[…])")?;
        let elements = self.array()?;
        if is_membership && !elements.is_empty() {
            return Ok(negated(
                all,
                Expr::Apply(Operator::In, [value].into_iter().chain(elements).collect()),
            ));
        }
        self.repeat(&value, elements.len())?;
        let tests = elements.into_iter().map(|element| Expr::Apply(operator, vec![value.clone(), element]));
        Ok(balanced(if all { Operator::And } else { Operator::Or }, tests.collect()))
    }

    /// The elements of an array that is written out, in any number of brackets and casts.
    fn array(&mut self) -> Parsed<Vec<Expr>> {
        let elements = if self.eat("(") {
            self.deepen(1)?;
            let elements = self.array()?;
            self.expect(")").map(|()| elements)?
        } else if self.eat("ARRAY [") {
            let elements = if self.at("]") { Vec::new() } else { self.list(Self::expr)? };
            self.expect("]").map(|()| elements)?
        } else {
            let text = self.string().filter(|text| !text.contains(['"', '\\']));
            let inner = text.as_deref().and_then(|text| text.trim().strip_prefix('{')?.strip_suffix('}'));
            let inner = inner.ok_or_else(|| self.unsupported("ANY (array)"))?;
            let element = |text: &str| {
                if text.eq_ignore_ascii_case("NULL") { Expr::Null } else { Expr::Text(text.into()) }
            };
            inner.split(',').map(str::trim).filter(|text| !text.is_empty()).map(element).collect()
        };
        while self.eat("::") {
            self.scalar_type()?;
            self.expect("[ ]")?;
        }
        Ok(elements)
    }

    /// Allows for copies of an operand, which several constructs make. Copies of copies would grow exponentially.
    pub fn repeat(&mut self, operand: &Expr, times: usize) -> Parsed<()> {
        fn query_size(query: &Select) -> usize {
            query.from.len() + query.items.len() + query.expressions().into_iter().map(size).sum::<usize>()
        }
        fn size(expr: &Expr) -> usize {
            let mut nodes = 0;
            expr.any(&mut |inner| {
                nodes += 1 + inner.subquery().map_or(0, query_size);
                false
            });
            nodes
        }
        self.copied = self.copied.saturating_add(size(operand).saturating_mul(times));
        if self.copied > MAX_COPIED + self.text.len() / 4 { Err(self.too_complex()) } else { Ok(()) }
    }

    /// What follows `(a, b)`: a comparison with another row, or `IN`.
    pub fn row_comparison(&mut self, own: Vec<Expr>) -> Parsed<Expr> {
        let row = |parser: &mut Self| {
            parser.eat("ROW");
            parser.bracketed(Self::expr)
        };
        let unknown = self.unsupported(&format!("(a, b) {} {}", self.peek(0), self.peek(1)));
        let negate = listed("<> != NOT", self.peek(0));
        self.eat("NOT");
        let sign = self.advance().to_ascii_uppercase();
        let rows = match sign.as_str() {
            "IN" if self.at_subquery() => return self.row_in_query(own, negate),
            _ if self.at_subquery() => return Err(unknown),
            "IN" => self.bracketed(row)?,
            "=" | "<>" | "!=" | "<" | "<=" | ">" | ">=" => vec![row(self)?],
            _ => return Err(unknown),
        };
        if rows.iter().any(|row| row.len() != own.len()) {
            return Err(self.unsupported("(a, b) = (x, y, z)"));
        }
        own.iter().try_for_each(|part| self.repeat(part, rows.len() + 1))?;
        self.deepen(2 * own.len() + rows.len().ilog2() as usize)?;
        let pairs = |row: Vec<Expr>| own.iter().cloned().zip(row);
        let mut tests = Vec::new();
        for row in rows {
            let (strict, last) = match sign.as_str() {
                "<" => (Operator::Less, Operator::Less),
                "<=" => (Operator::Less, Operator::LessOrEqual),
                ">" => (Operator::Greater, Operator::Greater),
                ">=" => (Operator::Greater, Operator::GreaterOrEqual),
                _ => {
                    let equal = pairs(row).map(|(left, right)| Self::binary(Operator::Equal, left, right));
                    tests.push(balanced(Operator::And, equal.collect()));
                    continue;
                }
            };
            row.iter().try_for_each(|part| self.repeat(part, 1))?;
            let ordered = pairs(row).rev().fold(None, |rest, (left, right)| {
                let Some(rest) = rest else { return Some(Self::binary(last, left, right)) };
                let tied = Self::binary(
                    Operator::And,
                    Self::binary(Operator::Equal, left.clone(), right.clone()),
                    rest,
                );
                Some(Self::binary(Operator::Or, Self::binary(strict, left, right), tied))
            });
            tests.extend(ordered);
        }
        Ok(negated(negate, balanced(Operator::Or, tests)))
    }

    /// `(a, b) IN (SELECT …)`, as the question whether the query has such a row. `NOT IN` fails on one that
    /// only may be such, for a `NULL`.
    fn row_in_query(&mut self, own: Vec<Expr>, negate: bool) -> Parsed<Expr> {
        let names: Vec<_> = (1..=own.len()).map(|number| format!("({number})")).collect();
        let equal = own
            .into_iter()
            .zip(&names)
            .map(|(part, name)| Self::binary(Operator::Equal, part, Expr::column(name)));
        let filter = Some(Expr::Apply(
            Operator::Coalesce,
            vec![balanced(Operator::And, equal.collect()), Expr::Bool(negate)],
        ));
        Ok(negated(
            negate,
            Expr::Exists(Box::new(Select { filter, ..Select::over(vec![*self.subquery()?], names) })),
        ))
    }
}
