//! What must hold for any text at all. The fuzzer checks the same.

use txlab_syntax::{Arena, MAX_TREE_DEPTH, Span, bsl, php, tree::*};

pub fn check_bsl(source: &str) {
    let arena = Arena::new();
    check_module(&bsl::parse(&arena, source));
    Walker { source }.expression(bsl::parse_expression(&arena, source).0, 1);
    check_order(source, bsl::tokens(source).iter().map(|token| token.span));
    bsl::unquote(source);
}

pub fn check_php(source: &str) {
    check_module(&php::parse(&Arena::new(), source));
    check_order(source, php::tokens(source).iter().map(|token| token.span));
}

fn check_order(source: &str, tokens: impl Iterator<Item = Span>) {
    tokens.fold(0, |end, span| {
        Walker { source }.span(span);
        assert!(end <= span.start, "tokens overlap at {span:?}");
        span.end
    });
}

fn check_module(module: &Module<'_>) {
    let walker = Walker { source: module.source };
    module.errors.iter().for_each(|error| walker.span(error.span));
    module.comments.iter().for_each(|&comment| walker.span(comment));
    let methods = module.methods.iter().chain(module.classes.iter().flat_map(|class| class.methods));
    methods.for_each(|method| walker.method(method, 0));
    walker.block(module.body, 0);
}

/// Checks that every span can slice the source, and that the depth is within the limit.
struct Walker<'a> {
    source: &'a str,
}

impl Walker<'_> {
    fn span(&self, span: Span) {
        assert!(self.source.get(span.range()).is_some(), "{span:?} is not a part of the text");
    }

    fn method(&self, method: &Method<'_>, depth: usize) {
        [method.span, method.end, method.name.span].into_iter().for_each(|span| self.span(span));
        for parameter in method.parameters {
            self.span(parameter.name.span);
            parameter.default.iter().for_each(|default| self.expression(default, depth + 1));
        }
        self.block(method.body, depth);
    }

    fn block(&self, block: Block<'_>, depth: usize) {
        for statement in block {
            self.span(statement.span);
            let (values, blocks) = statement_parts(&statement.kind);
            values.iter().for_each(|value| self.expression(value, depth + 2));
            blocks.iter().for_each(|block| self.block(block, depth + 1));
        }
    }

    fn expression(&self, value: &Expr<'_>, depth: usize) {
        assert!(depth <= MAX_TREE_DEPTH, "the tree is too deep");
        self.span(value.span);
        if let ExprKind::Closure { method, .. } = value.kind {
            self.method(method, depth);
        }
        operands(&value.kind).iter().for_each(|operand| self.expression(operand, depth + 1));
    }
}

pub fn statement_parts<'a>(kind: &StmtKind<'a>) -> (Vec<&'a Expr<'a>>, Vec<Block<'a>>) {
    use StmtKind::*;
    match *kind {
        Expr(value) => (vec![value], vec![]),
        If { branches, otherwise } | Preprocessor { branches, otherwise } => (
            branches.iter().map(|branch| branch.condition).collect(),
            branches.iter().map(|branch| branch.body).chain(otherwise).collect(),
        ),
        While { condition, body, step, .. } => (vec![condition], vec![body, step]),
        ForRange { from, to, body, .. } => (vec![from, to], vec![body]),
        ForEach { key, value, collection, body } => {
            (key.into_iter().chain([value, collection]).collect(), vec![body])
        }
        Switch { subject, cases } => (
            [subject].into_iter().chain(cases.iter().filter_map(|case| case.value)).collect(),
            cases.iter().map(|case| case.body).collect(),
        ),
        Try { body, handlers, finally } => (
            vec![],
            [body].into_iter().chain(handlers.iter().map(|handler| handler.body)).chain(finally).collect(),
        ),
        Raise(values) => (values.iter().collect(), vec![]),
        Return(value) => (value.into_iter().collect(), vec![]),
        Declare(_) | Global(_) | Break(_) | Continue(_) | Label(_) | Goto(_) => (vec![], vec![]),
    }
}

pub fn operands<'a>(kind: &ExprKind<'a>) -> Vec<&'a Expr<'a>> {
    use ExprKind::*;
    match *kind {
        Member { object: only, .. }
        | Unary { operand: only, .. }
        | InstanceOf { value: only, .. }
        | Throw(only) => vec![only],
        Index { object, index } => [object].into_iter().chain(index).collect(),
        Call { callee: Callee::Method { object, .. } | Callee::Value(object), arguments } => {
            [object].into_iter().chain(arguments).collect()
        }
        Call { arguments: parts, .. } | New { arguments: parts, .. } | Opaque { parts, .. } => {
            parts.iter().collect()
        }
        Assign { target: left, value: right, .. } | Binary { left, right, .. } => vec![left, right],
        Conditional { condition, then, otherwise } => {
            [condition].into_iter().chain(then).chain([otherwise]).collect()
        }
        Array(items) => items.iter().flat_map(|item| item.key.into_iter().chain([item.value])).collect(),
        Literal(_) | Variable(_) | Constant(_) | StaticMember { .. } | Closure { .. } | Skipped => vec![],
    }
}
