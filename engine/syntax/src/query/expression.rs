//! Expressions and conditions.

use super::{
    ErrorKind, Expr, Function,
    Keyword::*,
    Operator,
    lexer::QueryTokenKind,
    parser::{Parsed, Parser},
};
use crate::Case;

/// The platform's other functions, which are refused as unsupported and not as mistakes.
const OTHER_FUNCTIONS: &str = "ДЕНЬГОДА DAYOFYEAR НЕДЕЛЯ WEEK СОКРЛ TRIML СОКРП TRIMR СТРЗАМЕНИТЬ STRREPLACE \
    СГРУППИРОВАНОПО GROUPEDBY РАЗМЕРХРАНИМЫХДАННЫХ STOREDDATASIZE ACOS ASIN ATAN COS SIN TAN EXP LOG LOG10 POW SQRT";

fn binary(operator: Operator, left: Expr, right: Expr) -> Expr {
    Expr::Binary(operator, Box::new(left), Box::new(right))
}

fn negated_if(negated: bool, expr: Expr) -> Expr {
    if negated { Expr::Not(Box::new(expr)) } else { expr }
}

fn joined(mut items: Vec<Expr>, join: fn(Vec<Expr>) -> Expr) -> Expr {
    if items.len() == 1 { items.remove(0) } else { join(items) }
}

impl Parser<'_> {
    pub fn expression(&mut self) -> Parsed<Expr> {
        self.descend()?;
        let mut alternatives = Vec::new();
        loop {
            let mut conditions = vec![self.negation()?];
            while self.eat(And) {
                conditions.push(self.negation()?);
            }
            alternatives.push(joined(conditions, Expr::And));
            if !self.eat(Or) {
                break;
            }
        }
        self.depth -= 1;
        Ok(joined(alternatives, Expr::Or))
    }

    fn negation(&mut self) -> Parsed<Expr> {
        let mut negated = false;
        let outer = self.depth;
        while self.eat(Not) {
            self.descend()?;
            negated = !negated;
        }
        let condition = self.comparison()?;
        self.depth = outer;
        Ok(negated_if(negated, condition))
    }

    fn comparison(&mut self) -> Parsed<Expr> {
        let left = self.sum()?;
        let operator = match self.spelling(0) {
            "=" => Operator::Equal,
            "<>" => Operator::NotEqual,
            "<" => Operator::Less,
            "<=" => Operator::LessOrEqual,
            ">" => Operator::Greater,
            ">=" => Operator::GreaterOrEqual,
            _ => return self.predicate(left),
        };
        self.advance();
        Ok(binary(operator, left, self.sum()?))
    }

    fn predicate(&mut self, left: Expr) -> Parsed<Expr> {
        if self.eat(Is) {
            let negated = self.eat(Not);
            self.expect(Null)?;
            return Ok(negated_if(negated, Expr::IsNull(Box::new(left))));
        }
        if self.at(Refs) && self.spelling(2) == "." {
            self.advance();
            return Ok(Expr::Refs(Box::new(left), self.path()?));
        }
        let negated = self.eat(Not);
        let predicate = if self.eat(In) {
            self.membership(Box::new(left))?
        } else if self.eat(Between) {
            self.refuse_copying(&left)?;
            let low = binary(Operator::GreaterOrEqual, left.clone(), self.sum()?);
            self.expect(And)?;
            Expr::And(vec![low, binary(Operator::LessOrEqual, left, self.sum()?)])
        } else if self.eat(Like) {
            let pattern = Box::new(self.sum()?);
            let escape = if self.eat(Escape) { self.text()?.chars().next() } else { None };
            Expr::Like(Box::new(left), pattern, escape)
        } else {
            self.require(!negated)?;
            left
        };
        Ok(negated_if(negated, predicate))
    }

    /// `МЕЖДУ` and `ВЫБОР` repeat their subject, so nesting them there would double the tree at each level.
    fn refuse_copying(&self, subject: &Expr) -> Parsed<()> {
        fn is_plain(expr: &Expr) -> bool {
            match expr {
                Expr::Binary(_, left, right) => is_plain(left) && is_plain(right),
                Expr::Negate(inner) | Expr::Member(inner, _) | Expr::Cast(inner, ..) => is_plain(inner),
                Expr::Aggregate { argument, .. } => argument.as_deref().is_none_or(is_plain),
                Expr::Call(_, arguments) => arguments.iter().all(is_plain),
                Expr::Path(_) | Expr::Parameter(_) | Expr::Number(_) | Expr::Text(_) | Expr::Bool(_) => true,
                _ => false,
            }
        }
        if is_plain(subject) { Ok(()) } else { Err(self.error(ErrorKind::Unsupported)) }
    }

    fn membership(&mut self, left: Box<Expr>) -> Parsed<Expr> {
        // Catalogs have no groups here, so a hierarchy holds only its root.
        self.eat(Hierarchy);
        self.expect_sign("(")?;
        let test = if self.at(Select) {
            Expr::InQuery(left, Box::new(self.query()?))
        } else {
            Expr::InList(left, self.list(Self::expression)?)
        };
        self.expect_sign(")")?;
        Ok(test)
    }

    fn sum(&mut self) -> Parsed<Expr> {
        self.chain([("+", Operator::Add), ("-", Operator::Subtract)], Self::product)
    }

    fn product(&mut self) -> Parsed<Expr> {
        self.chain([("*", Operator::Multiply), ("/", Operator::Divide)], Self::signed)
    }

    fn chain(
        &mut self,
        signs: [(&str, Operator); 2],
        operand: fn(&mut Self) -> Parsed<Expr>,
    ) -> Parsed<Expr> {
        let outer = self.depth;
        let mut left = operand(self)?;
        while let Some(&(_, operator)) = signs.iter().find(|(sign, _)| self.spelling(0) == *sign) {
            self.advance();
            self.descend()?;
            left = binary(operator, left, operand(self)?);
        }
        self.depth = outer;
        Ok(left)
    }

    fn signed(&mut self) -> Parsed<Expr> {
        self.eat_sign("+");
        if !self.eat_sign("-") {
            return self.operand();
        }
        self.descend()?;
        let operand = self.signed()?;
        self.depth -= 1;
        Ok(Expr::Negate(Box::new(operand)))
    }

    fn operand(&mut self) -> Parsed<Expr> {
        let literal = match self.peek(0).kind {
            QueryTokenKind::Text => return self.text().map(Expr::Text),
            QueryTokenKind::Number if self.spelling(0).matches('.').count() < 2 => {
                Expr::Number(self.spelling(0).to_owned())
            }
            QueryTokenKind::Word(Some(True)) => Expr::Bool(true),
            QueryTokenKind::Word(Some(False)) => Expr::Bool(false),
            QueryTokenKind::Word(Some(Null)) => Expr::Null,
            QueryTokenKind::Word(Some(Undefined)) => Expr::Undefined,
            QueryTokenKind::Word(Some(Case)) => return self.case(),
            QueryTokenKind::Word(_) if self.spelling(1) == "(" => return self.call(),
            QueryTokenKind::Word(_) => return self.path().map(Expr::Path),
            _ if self.eat_sign("&") => return self.word().map(Expr::Parameter),
            _ => {
                self.expect_sign("(")?;
                let items = self.list(Self::expression)?;
                self.expect_sign(")")?;
                return Ok(joined(items, Expr::Tuple));
            }
        };
        self.advance();
        Ok(literal)
    }

    fn text(&mut self) -> Parsed<String> {
        self.require(self.peek(0).kind == QueryTokenKind::Text)?;
        let quoted = self.advance();
        Ok(quoted[1..quoted.len() - 1].replace("\"\"", "\""))
    }

    fn case(&mut self) -> Parsed<Expr> {
        self.advance();
        let subject = if self.at(When) { None } else { Some(self.expression()?) };
        if let Some(subject) = &subject {
            self.refuse_copying(subject)?;
        }
        let mut branches = Vec::new();
        self.require(self.at(When))?;
        while self.eat(When) {
            let mut condition = self.expression()?;
            if let Some(subject) = &subject {
                condition = binary(Operator::Equal, subject.clone(), condition);
            }
            self.expect(Then)?;
            branches.push((condition, self.expression()?));
        }
        let otherwise = if self.eat(Else) { self.expression()? } else { Expr::Null };
        self.expect(End)?;
        Ok(Expr::Case(branches, Box::new(otherwise)))
    }

    fn call(&mut self) -> Parsed<Expr> {
        let word = self.spelling(0).upper();
        let Some(function) = Function::find(&word) else {
            let exists = OTHER_FUNCTIONS.split(' ').any(|other| other == word);
            return Err(self.error(if exists { ErrorKind::Unsupported } else { ErrorKind::Unexpected }));
        };
        self.advance();
        self.advance();
        if function == Function::Cast {
            return self.cast();
        }
        let call = if function.is_aggregate() {
            let distinct = self.eat(Distinct);
            let counts_rows = function == Function::Count && self.eat_sign("*");
            let argument = if counts_rows { None } else { Some(Box::new(self.expression()?)) };
            Expr::Aggregate { function, distinct, argument }
        } else if function == Function::RecordAutoNumber {
            Expr::Call(function, Vec::new())
        } else {
            Expr::Call(function, self.list(Self::expression)?)
        };
        self.expect_sign(")")?;
        Ok(call)
    }

    fn cast(&mut self) -> Parsed<Expr> {
        let value = Box::new(self.expression()?);
        self.expect(As)?;
        let target = self.path()?;
        let mut qualifiers = Vec::new();
        if self.eat_sign("(") {
            qualifiers = self.list(Self::integer)?;
            self.expect_sign(")")?;
        }
        self.expect_sign(")")?;
        let cast = Expr::Cast(value, target, qualifiers);
        let mut members = Vec::new();
        self.members(&mut members)?;
        Ok(if members.is_empty() { cast } else { Expr::Member(Box::new(cast), members) })
    }
}
