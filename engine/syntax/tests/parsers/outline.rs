//! A tree in one line, such as `(If a {(f 1)})`, for tests to compare.

use crate::invariants::{operands, statement_parts};
use txlab_syntax::{bsl, tree::*};

pub fn block(block: Block<'_>) -> String {
    block.iter().map(statement).collect::<Vec<_>>().join(" ")
}

fn statement(statement: &Stmt<'_>) -> String {
    let head = match statement.kind {
        StmtKind::Expr(value) => return expression(value),
        StmtKind::Label(name) => format!("Label {}", name.text),
        StmtKind::Goto(name) => format!("Goto {}", name.text),
        StmtKind::Break(levels) => format!("Break {levels}"),
        StmtKind::ForRange { variable, .. } => format!("ForRange {}", variable.text),
        StmtKind::Declare(variables) | StmtKind::Global(variables) => format!("Var {}", names(variables)),
        kind => format!("{kind:?}").chars().take_while(char::is_ascii_alphabetic).collect(),
    };
    let (values, blocks) = statement_parts(&statement.kind);
    let blocks = blocks.into_iter().map(|inner| format!("{{{}}}", block(inner)));
    list(head, values.into_iter().map(expression).chain(blocks))
}

pub fn expression(value: &Expr<'_>) -> String {
    let head = match value.kind {
        ExprKind::Literal(Literal::Number(text) | Literal::Date(text)) | ExprKind::Variable(text) => {
            return text.into();
        }
        ExprKind::Literal(Literal::Text(text)) => return format!("{text:?}"),
        ExprKind::Literal(Literal::Quoted(text)) => return format!("{:?}", bsl::unquote(text)),
        ExprKind::Literal(literal) => return format!("{literal:?}"),
        ExprKind::Constant(name) => return format!("#{name}"),
        ExprKind::Skipped => return "_".into(),
        ExprKind::StaticMember { class, name } => return format!("{}::{}", class.text, name.text),
        ExprKind::Member { name, .. } => format!(".{}", name.text),
        ExprKind::Index { .. } => "[]".into(),
        ExprKind::Call { callee: Callee::Function(name), .. } => name.text.into(),
        ExprKind::Call { callee: Callee::Method { name, .. }, .. } => format!(".{}()", name.text),
        ExprKind::Call { callee: Callee::Static { class, name }, .. } => {
            format!("{}::{}", class.text, name.text)
        }
        ExprKind::Call { .. } => "call".into(),
        ExprKind::New { class, .. } => format!("new {}", class.map_or("?", |class| class.text)),
        ExprKind::Assign { operator: Some(operator), .. } => format!("{operator:?}="),
        ExprKind::Assign { .. } => "=".into(),
        ExprKind::Unary { operator, .. } => format!("{operator:?}"),
        ExprKind::Binary { operator, .. } => format!("{operator:?}"),
        ExprKind::Conditional { .. } => "?".into(),
        ExprKind::Array(_) => "array".into(),
        ExprKind::Closure { method, captures } => {
            let captures: Vec<_> = captures.iter().map(|capture| capture.name).collect();
            format!("closure [{}] {{{}}}", names(&captures), block(method.body))
        }
        ExprKind::InstanceOf { class, .. } => format!("is {}", class.text),
        ExprKind::Throw(_) => "throw".into(),
        ExprKind::Opaque { construct, .. } => format!("<{construct}>"),
    };
    list(head, operands(&value.kind).into_iter().map(expression))
}

pub fn names(names: &[Name<'_>]) -> String {
    names.iter().map(|name| name.text).collect::<Vec<_>>().join(",")
}

fn list(head: String, items: impl Iterator<Item = String>) -> String {
    format!("({})", [head].into_iter().chain(items).collect::<Vec<_>>().join(" "))
}
