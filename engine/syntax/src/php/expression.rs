//! Expressions, but for calls and members.

use super::lowering::{Lowering, assign, text};
use crate::{
    MAX_NESTING, Span,
    tree::{ArrayItem, BinaryOp, Callee, Expr, ExprKind, Literal, Name, UnaryOp},
};
use php_ast::{self as ast, ExprKind as Php, resolve::NameContext};

pub(super) type Source<'a> = &'a ast::Expr<'a, 'a>;

/// A longer run of `.` is split in halves, which gives the same text and a shallow tree.
const MAX_CONCAT_RUN: usize = 16;

impl<'a> Lowering<'a> {
    pub fn expression(&mut self, mut source: Source<'a>) -> Expr<'a> {
        while let Php::Parenthesized(inner) | Php::ErrorSuppress(inner) = &source.kind {
            source = inner;
        }
        let span = self.span(source.span);
        self.depth += 1;
        let kind =
            if self.has_room(span) { self.kind(source, span) } else { self.opaque("syntax error", &[]) };
        self.depth -= 1;
        Expr { kind, span }
    }

    pub fn boxed(&mut self, source: Source<'a>) -> &'a Expr<'a> {
        self.arena.alloc(self.expression(source))
    }

    /// Lowers expressions that will stand `levels` lower in the tree than a plain child.
    pub fn lower_down(&mut self, levels: usize, sources: &[Source<'a>]) -> Vec<Expr<'a>> {
        self.depth += levels;
        let lowered = sources.iter().map(|source| self.expression(source)).collect();
        self.depth -= levels;
        lowered
    }

    pub fn opaque_of(&mut self, construct: &'static str, sources: &[Source<'a>]) -> ExprKind<'a> {
        let parts = self.lower_down(1, sources);
        self.opaque(construct, &parts)
    }

    fn kind(&mut self, source: Source<'a>, span: Span) -> ExprKind<'a> {
        match &source.kind {
            Php::Variable(name) => self.variable(Name { text: name.as_str(), span }),
            Php::Name(name) => ExprKind::Constant(self.resolve(name, NameContext::Const).text),
            Php::Identifier(name) => text(name.as_str(), span).kind,
            Php::InterpolatedString(parts) | Php::Heredoc { parts, .. } => {
                self.interpolation(parts, span).kind
            }
            Php::ShellExec(parts) => {
                let command = self.interpolation(parts, span);
                self.builtin("shell_exec", &[command], span)
            }
            Php::Assign(assignment) => self.assignment(assignment, span),
            Php::Binary(binary) => self.binary(binary),
            Php::NullCoalesce(pair) => ExprKind::Binary {
                operator: BinaryOp::Coalesce,
                left: self.boxed(pair.left),
                right: self.boxed(pair.right),
            },
            Php::UnaryPrefix(unary) => self.prefix(unary, span),
            Php::UnaryPostfix(unary) => {
                let is_up = matches!(unary.op, ast::UnaryPostfixOp::PostIncrement);
                self.step(unary.operand, if is_up { BinaryOp::Add } else { BinaryOp::Subtract }, true, span)
            }
            Php::Ternary(ternary) => ExprKind::Conditional {
                condition: self.boxed(ternary.condition),
                then: ternary.then_expr.map(|then| self.boxed(then)),
                otherwise: self.boxed(ternary.else_expr),
            },
            Php::Array(elements) => self.array(elements),
            Php::ArrayAccess(access) => ExprKind::Index {
                object: self.boxed(access.array),
                index: access.index.map(|index| self.boxed(index)),
            },
            Php::Closure(closure) => self.closure(closure, span),
            Php::ArrowFunction(arrow) => self.arrow_function(arrow, span),
            Php::Match(choice) => self.match_expression(choice, span),
            Php::Throw(error) => ExprKind::Throw(self.boxed(error)),
            Php::Yield(pair) => {
                let construct = if pair.is_from { "yield from" } else { "yield" };
                self.opaque_of(construct, &Vec::from_iter(pair.key.into_iter().chain(pair.value)))
            }
            Php::VariableVariable(name) => self.opaque_of("variable variable", &[name]),
            Php::Omit => ExprKind::Skipped,
            Php::MagicConst(constant) => self.magic_constant(constant, span),
            kind => match self.literal(kind) {
                Some(literal) => ExprKind::Literal(literal),
                None => self.call_or_member(source, span),
            },
        }
    }

    #[inline(never)]
    fn literal(&self, kind: &'a Php<'a, 'a>) -> Option<Literal<'a>> {
        Some(match kind {
            Php::Int(number) => Literal::Number(self.arena.alloc_str(&number.to_string())),
            Php::Float(number) if number.is_infinite() => Literal::Number("1e999"),
            Php::Float(number) => Literal::Number(self.arena.alloc_str(&format!("{number:?}"))),
            Php::String(bytes) => Literal::Text(self.string(bytes)),
            Php::Nowdoc { value, .. } => Literal::Text(value),
            Php::Bool(value) => Literal::Bool(*value),
            Php::Null => Literal::Null,
            _ => return None,
        })
    }

    fn string(&self, bytes: &'a ast::ByteStr<'a, 'a>) -> &'a str {
        bytes.to_str().unwrap_or_else(|| self.arena.alloc_str(&bytes.to_string_lossy()))
    }

    #[inline(never)]
    fn magic_constant(&self, constant: &ast::MagicConstKind, span: Span) -> ExprKind<'a> {
        use ast::MagicConstKind::*;
        let value = match constant {
            Class | Trait => self.class,
            Method if !self.class.is_empty() => self.arena.alloc_str(&[self.class, self.function].join("::")),
            Method | Function => self.function,
            Namespace => self.arena.alloc_str(self.resolver.namespace().unwrap_or_default()),
            Line => return ExprKind::Constant("__LINE__"),
            File => return ExprKind::Constant("__FILE__"),
            Dir => return ExprKind::Constant("__DIR__"),
            _ => return ExprKind::Constant("__PROPERTY__"),
        };
        text(value, span).kind
    }

    #[inline(never)]
    fn interpolation(&mut self, parts: &'a [ast::StringPart<'a, 'a>], span: Span) -> Expr<'a> {
        // Starting from a text makes `"$number"` a text too.
        let starts_with_text = matches!(parts.first(), Some(ast::StringPart::Literal(_)));
        let mut pieces = if starts_with_text { Vec::new() } else { vec![text("", span)] };
        let levels = concat_height(parts.len() + 1);
        self.depth += levels;
        let has_room = self.has_room(span);
        for part in parts.iter().filter(|_| has_room) {
            match part {
                ast::StringPart::Literal(bytes) => pieces.push(text(self.string(bytes), span)),
                ast::StringPart::Expr(value) => pieces.push(self.expression(value)),
                _ => {}
            }
        }
        self.depth -= levels;
        if pieces.is_empty() { text("", span) } else { self.concat(&pieces) }
    }

    fn concat(&self, pieces: &[Expr<'a>]) -> Expr<'a> {
        if let [only] = pieces {
            return *only;
        }
        let (left, right) =
            pieces.split_at(if pieces.len() > MAX_CONCAT_RUN { pieces.len() / 2 } else { pieces.len() - 1 });
        self.join(BinaryOp::Concat, self.concat(left), self.concat(right))
    }

    fn join(&self, operator: BinaryOp, left: Expr<'a>, right: Expr<'a>) -> Expr<'a> {
        let span =
            Span { start: left.span.start.min(right.span.start), end: left.span.end.max(right.span.end) };
        Expr {
            kind: ExprKind::Binary { operator, left: self.arena.alloc(left), right: self.arena.alloc(right) },
            span,
        }
    }

    /// Follows a chain of operators in a loop, since it may be thousands long.
    #[inline(never)]
    fn binary(&mut self, last: &'a ast::BinaryExpr<'a, 'a>) -> ExprKind<'a> {
        let (mut operators, mut operands, mut link) = (Vec::new(), Vec::new(), last);
        while let Some(operator) = binary_operator(&link.op) {
            operators.push(operator);
            operands.push(link.right);
            match &link.left.kind {
                Php::Binary(inner) if binary_operator(&inner.op).is_some() => link = inner,
                _ => break,
            }
        }
        if operators.is_empty() {
            return self.special_binary(last);
        }
        operands.push(link.left);
        operands.reverse();
        let is_concat = operators.iter().all(|operator| *operator == BinaryOp::Concat);
        let levels = if is_concat { concat_height(operands.len()) } else { operators.len() - 1 };
        if levels > MAX_NESTING || self.depth + levels > 2 * MAX_NESTING {
            return self.opaque_of("a very long chain of operators", &operands);
        }
        let operands = self.lower_down(levels, &operands);
        if is_concat {
            return self.concat(&operands).kind;
        }
        let links = operators.into_iter().rev().zip(&operands[1..]);
        links.fold(operands[0], |left, (operator, right)| self.join(operator, left, *right)).kind
    }

    fn special_binary(&mut self, binary: &'a ast::BinaryExpr<'a, 'a>) -> ExprKind<'a> {
        match (&binary.op, &binary.right.kind) {
            (ast::BinaryOp::Instanceof, Php::Name(class)) => {
                ExprKind::InstanceOf { value: self.boxed(binary.left), class: self.class_name(class) }
            }
            (ast::BinaryOp::Pipe, _) => {
                let arguments = std::slice::from_ref(self.boxed(binary.left));
                ExprKind::Call { callee: Callee::Value(self.boxed(binary.right)), arguments }
            }
            _ => self.opaque_of("instanceof with a computed class", &[binary.left, binary.right]),
        }
    }

    #[inline(never)]
    fn assignment(&mut self, assignment: &'a ast::AssignExpr<'a, 'a>, span: Span) -> ExprKind<'a> {
        use ast::AssignOp::*;
        let target = self.boxed(assignment.target);
        if assignment.by_ref {
            let value = self.opaque_of("reference", &[assignment.value]);
            return assign(target, self.node(value, span));
        }
        let operator = match assignment.op {
            Plus => Some(BinaryOp::Add),
            Minus => Some(BinaryOp::Subtract),
            Mul => Some(BinaryOp::Multiply),
            Div => Some(BinaryOp::Divide),
            Mod => Some(BinaryOp::Remainder),
            Pow => Some(BinaryOp::Power),
            Concat => Some(BinaryOp::Concat),
            BitwiseAnd => Some(BinaryOp::BitAnd),
            BitwiseOr => Some(BinaryOp::BitOr),
            BitwiseXor => Some(BinaryOp::BitXor),
            ShiftLeft => Some(BinaryOp::ShiftLeft),
            ShiftRight => Some(BinaryOp::ShiftRight),
            Coalesce => Some(BinaryOp::Coalesce),
            _ => None,
        };
        ExprKind::Assign { target, operator, value: self.boxed(assignment.value), yields_old: false }
    }

    fn prefix(&mut self, unary: &'a ast::UnaryPrefixExpr<'a, 'a>, span: Span) -> ExprKind<'a> {
        use ast::UnaryPrefixOp::*;
        let operator = match unary.op {
            PreIncrement => return self.step(unary.operand, BinaryOp::Add, false, span),
            PreDecrement => return self.step(unary.operand, BinaryOp::Subtract, false, span),
            Negate => UnaryOp::Negate,
            BooleanNot => UnaryOp::Not,
            BitwiseNot => UnaryOp::BitNot,
            _ => UnaryOp::Plus,
        };
        ExprKind::Unary { operator, operand: self.boxed(unary.operand) }
    }

    fn step(&mut self, target: Source<'a>, operator: BinaryOp, yields_old: bool, span: Span) -> ExprKind<'a> {
        let value = self.node(ExprKind::Literal(Literal::Number("1")), span);
        ExprKind::Assign { target: self.boxed(target), operator: Some(operator), value, yields_old }
    }

    #[inline(never)]
    fn array(&mut self, elements: &'a [ast::ArrayElement<'a, 'a>]) -> ExprKind<'a> {
        let mut items = Vec::with_capacity(elements.len());
        for element in elements {
            let key = element.key.as_ref().map(|key| self.boxed(key));
            let value = match &element.kind {
                ast::ArrayElementKind::Spread(value) => self.spread(value),
                ast::ArrayElementKind::ByRef(value) => {
                    Expr { kind: self.opaque_of("reference", &[value]), span: self.span(element.span) }
                }
                _ => self.expression(element.value()),
            };
            items.push(ArrayItem { key, value: self.arena.alloc(value) });
        }
        ExprKind::Array(self.list(&items))
    }

    pub fn spread(&mut self, source: Source<'a>) -> Expr<'a> {
        let operand = &*self.arena.alloc(self.lower_down(1, &[source])[0]);
        Expr { kind: ExprKind::Unary { operator: UnaryOp::Spread, operand }, span: operand.span }
    }

    /// `match` becomes a chain of `===` and `?:`.
    #[inline(never)]
    fn match_expression(&mut self, choice: &'a ast::MatchExpr<'a, 'a>, span: Span) -> ExprKind<'a> {
        let tests =
            |arm: &'a ast::MatchArm<'a, 'a>| arm.conditions.iter().flat_map(|conditions| conditions.iter());
        let count = choice.arms.iter().flat_map(tests).count();
        if count == 0 || self.depth + count > MAX_NESTING {
            let arms = choice.arms.iter().flat_map(|arm| tests(arm).chain([&arm.body]));
            return self.opaque_of("match", &Vec::from_iter([choice.subject].into_iter().chain(arms)));
        }
        self.depth += count + 2;
        let mut subject = self.expression(choice.subject);
        let mut again = subject;
        if !matches!(subject.kind, ExprKind::Variable(_) | ExprKind::Literal(_)) {
            // No PHP variable can have this name.
            again.kind = ExprKind::Variable(self.arena.alloc_str(&format!("match#{}", span.start)));
            subject.kind = assign(self.arena.alloc(again), self.arena.alloc(subject));
        }
        let (mut arms, mut default) = (Vec::new(), None);
        for arm in choice.arms.iter() {
            let mut condition = None;
            for test in tests(arm) {
                let (left, right) = (std::mem::replace(&mut subject, again), self.expression(test));
                let test = Expr { span: right.span, ..self.join(BinaryOp::Identical, left, right) };
                condition = Some(condition.map_or(test, |earlier| self.join(BinaryOp::Or, earlier, test)));
            }
            let body = self.boxed(&arm.body);
            match condition {
                Some(condition) => arms.push((&*self.arena.alloc(condition), body)),
                None => default = Some(body),
            }
        }
        self.depth -= count + 2;
        let default = default.unwrap_or_else(|| {
            let class = Some(Name { text: "UnhandledMatchError", span });
            let error = ExprKind::New { class, arguments: self.list(&[text("Unhandled match case", span)]) };
            self.node(ExprKind::Throw(self.node(error, span)), span)
        });
        let choose = |otherwise, (condition, then)| {
            self.node(ExprKind::Conditional { condition, then: Some(then), otherwise }, span)
        };
        arms.into_iter().rev().fold(default, choose).kind
    }
}

/// No less than the height of [`Lowering::concat`] over so many pieces.
fn concat_height(pieces: usize) -> usize {
    pieces.min(MAX_CONCAT_RUN) + pieces.ilog2() as usize
}

fn binary_operator(operator: &ast::BinaryOp) -> Option<BinaryOp> {
    use ast::BinaryOp::*;
    Some(match operator {
        Add => BinaryOp::Add,
        Sub => BinaryOp::Subtract,
        Mul => BinaryOp::Multiply,
        Div => BinaryOp::Divide,
        Mod => BinaryOp::Remainder,
        Pow => BinaryOp::Power,
        Concat => BinaryOp::Concat,
        Equal => BinaryOp::Equal,
        NotEqual => BinaryOp::NotEqual,
        Identical => BinaryOp::Identical,
        NotIdentical => BinaryOp::NotIdentical,
        Less => BinaryOp::Less,
        LessOrEqual => BinaryOp::LessOrEqual,
        Greater => BinaryOp::Greater,
        GreaterOrEqual => BinaryOp::GreaterOrEqual,
        Spaceship => BinaryOp::Spaceship,
        BooleanAnd | LogicalAnd => BinaryOp::And,
        BooleanOr | LogicalOr => BinaryOp::Or,
        LogicalXor => BinaryOp::Xor,
        BitwiseAnd => BinaryOp::BitAnd,
        BitwiseOr => BinaryOp::BitOr,
        BitwiseXor => BinaryOp::BitXor,
        ShiftLeft => BinaryOp::ShiftLeft,
        ShiftRight => BinaryOp::ShiftRight,
        _ => return None,
    })
}
