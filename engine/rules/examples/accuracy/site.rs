//! Finding the transactions that follow the standard's pattern, by their shape alone.

use txlab_base::{Span, name};
use txlab_syntax::{
    Arena, bsl,
    tree::{Block, Callee, Expr, ExprKind, Method, Stmt, StmtKind},
};

pub type Edits = Vec<(Span, String)>;

pub struct Site {
    pub method: Span,
    pub begin: Span,
    pub attempt: Span,
    pub first: Span,
    /// A statement about half-way through the work.
    pub middle: Span,
    pub commit: Span,
    pub rollback: Span,
    pub handler_end: Span,
    /// `Блокировка.Заблокировать()`.
    pub lock: Option<Span>,
    /// A statement that only writes an object.
    pub write: Option<Span>,
    pub returning: &'static str,
    pub is_in_loop: bool,
    pub reraises: bool,
    /// The work has no jump, and no begin or close of its own.
    pub is_straight: bool,
}

pub fn find(text: &str) -> Vec<Site> {
    let arena = Arena::new();
    let mut sites = Vec::new();
    for method in &bsl::parse(&arena, text).methods {
        search(text, method, method.body, false, &mut sites);
    }
    sites
}

fn search(text: &str, method: &Method, block: Block, is_in_loop: bool, sites: &mut Vec<Site>) {
    sites.extend(block.windows(2).filter_map(|pair| site(text, method, &pair[0], &pair[1], is_in_loop)));
    for statement in block {
        match statement.kind {
            StmtKind::If { branches, otherwise } => {
                for body in branches.iter().map(|branch| branch.body).chain(otherwise) {
                    search(text, method, body, is_in_loop, sites);
                }
            }
            StmtKind::While { body, .. }
            | StmtKind::ForRange { body, .. }
            | StmtKind::ForEach { body, .. } => search(text, method, body, true, sites),
            _ => {}
        }
    }
}

fn site(text: &str, method: &Method, begin: &Stmt, attempt: &Stmt, is_in_loop: bool) -> Option<Site> {
    let StmtKind::Try { body: [work @ .., commit], handlers: [handler], .. } = attempt.kind else {
        return None;
    };
    let (rollback, last) = (handler.body.first()?, handler.body.last()?);
    if !calls(begin, "НачатьТранзакцию")
        || !calls(commit, "ЗафиксироватьТранзакцию")
        || !calls(rollback, "ОтменитьТранзакцию")
    {
        return None;
    }
    let work_text = &text[work.first()?.span.to(work.last()?.span).range()];
    let lock = work.iter().find(|statement| {
        let variable = text[statement.span.range()].strip_suffix(".Заблокировать()");
        variable.is_some_and(|variable| {
            text[method.span.range()].matches(&format!("{variable} = Новый БлокировкаДанных")).count() == 1
        })
    });
    Some(Site {
        method: method.span,
        begin: begin.span,
        attempt: attempt.span,
        first: work.first()?.span,
        middle: work[work.len() / 2].span,
        commit: commit.span,
        rollback: rollback.span,
        handler_end: last.span,
        lock: lock.map(|lock| lock.span),
        write: work
            .iter()
            .find(|statement| {
                matches!(statement.kind, StmtKind::Expr(_))
                    && text[statement.span.range()].ends_with(".Записать()")
            })
            .map(|write| write.span),
        returning: if method.is_function {
            "Возврат Неопределено"
        } else {
            "Возврат"
        },
        is_in_loop,
        reraises: matches!(last.kind, StmtKind::Raise(_)),
        is_straight: !["Возврат", "Прервать", "Продолжить", "Транзакцию("]
            .iter()
            .any(|word| work_text.contains(word)),
    })
}

fn calls(statement: &Stmt, function: &str) -> bool {
    matches!(statement.kind, StmtKind::Expr(Expr { kind: ExprKind::Call { callee: Callee::Function(called), .. }, .. }) if name::same(called.text, function))
}

/// Replaces each span with its text, in which `{}` stands for what was there.
pub fn apply(text: &str, mut edits: Edits) -> String {
    edits.sort_by_key(|edit| edit.0);
    let mut changed = text.to_owned();
    for (span, template) in edits.iter().rev() {
        changed.replace_range(span.range(), &template.replace("{}", &text[span.range()]));
    }
    changed
}
