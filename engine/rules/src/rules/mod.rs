//! One file per rule. `failures` and `shape` hold what several of them ask.

mod failures;
mod shape;

/// What nearly every rule needs.
mod prelude {
    pub(super) use super::{failures, shape};
    pub(super) use crate::{
        Database, Edit, Finding, Fix, Severity,
        action::Action,
        check::{Check, Report, Root},
        dialect::{
            Match,
            bsl::locks::{Access, Lock, Locks},
            php::{Php, TRANSACTION_EXCEPTION, is_orm_write},
        },
        edits::{self, Lines},
        flow::{Cause, Edge, Jump, Node, Op, VisitId, step},
        imbalance::{Fault, Imbalance},
        outline::{self, Frame},
        path_key::path_key,
        reference::{Aliases, BOTH, BSL, PHP, Rule, examples, url},
        unit::{Start, UnitKind},
        walk::{self, Part},
    };
    pub(super) use txlab_base::Span;
    pub(super) use txlab_syntax::tree::{
        BinaryOp, Block, Expr, ExprKind, Handler, Literal, Stmt, StmtKind, UnaryOp,
    };
}

use prelude::{Check, Locks, Php, Report, Root, Rule};
use txlab_base::Language;

/// A rule's `check` function, by what it needs to be given.
pub enum Pass {
    /// The result of the flow analysis, which is enough for most.
    Paths(fn(&Check, &mut Report)),
    /// Also the managed locks of each 1C method in turn.
    Locks(fn(&Check, &Root, &Locks, &mut Report)),
    /// Also the classes that a PHP file knows.
    Classes(fn(&Check, &Php, &mut Report)),
}

/// Declares each rule's module, lists its `RULE` and runs its `check`.
macro_rules! register {
    ($($rule:ident: $pass:ident,)*) => {
        $(mod $rule;)*

        /// Every rule, in the order of the reference.
        pub const RULES: &[Rule] = &[$($rule::RULE),*];

        const PASSES: &[(&[Language], Pass)] = &[$(($rule::RULE.languages, Pass::$pass($rule::check))),*];
    };
}

register! {
    unclosed_transaction: Paths,
    close_without_begin: Paths,
    double_close: Paths,
    raise_after_commit: Paths,
    mismatched_conditions: Paths,
    conditional_transaction: Paths,
    split_transaction: Paths,
    begin_without_try: Paths,
    begin_inside_try: Paths,
    commit_not_last: Paths,
    rollback_not_first: Paths,
    guarded_rollback: Paths,
    missing_commit: Paths,
    missing_reraise: Paths,
    silent_handler: Paths,
    swallowed_database_error: Paths,
    swallowed_nested_rollback: Paths,
    access_in_failed_transaction: Paths,
    unbounded_retry: Paths,
    lock_outside_transaction: Paths,
    lock_outside_try: Paths,
    lock_not_applied: Locks,
    lock_after_read: Locks,
    shared_lock_then_write: Locks,
    totals_outside_transaction: Paths,
    needless_transaction: Paths,
    transaction_in_write_handler: Paths,
    external_call_in_transaction: Paths,
    dialog_in_transaction: Paths,
    wait_in_transaction: Paths,
    narrow_catch: Classes,
    unknown_catch_class: Classes,
    result_ignored: Paths,
    implicit_commit: Paths,
    rollback_in_try_and_catch: Paths,
    commit_after_failure: Paths,
    raw_transaction_sql: Paths,
    other_connection: Paths,
    exit_in_transaction: Paths,
    nested_rollback_loses_cause: Paths,
}

pub fn passes(language: Language) -> impl Iterator<Item = &'static Pass> {
    PASSES.iter().filter(move |(languages, _)| languages.contains(&language)).map(|(_, pass)| pass)
}
