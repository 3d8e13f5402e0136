//! One file per rule. `failures` and `shape` hold what several of them ask.

mod access_in_failed_transaction;
mod begin_inside_try;
mod begin_without_try;
mod close_without_begin;
mod commit_after_failure;
mod commit_not_last;
mod conditional_transaction;
mod dialog_in_transaction;
mod double_close;
mod exit_in_transaction;
mod external_call_in_transaction;
mod failures;
mod guarded_rollback;
mod implicit_commit;
mod lock_after_read;
mod lock_not_applied;
mod lock_outside_transaction;
mod lock_outside_try;
mod mismatched_conditions;
mod missing_commit;
mod missing_reraise;
mod narrow_catch;
mod needless_transaction;
mod nested_rollback_loses_cause;
mod other_connection;
mod raise_after_commit;
mod raw_transaction_sql;
mod result_ignored;
mod rollback_in_try_and_catch;
mod rollback_not_first;
mod shape;
mod shared_lock_then_write;
mod silent_handler;
mod split_transaction;
mod swallowed_database_error;
mod swallowed_nested_rollback;
mod totals_outside_transaction;
mod transaction_in_write_handler;
mod unbounded_retry;
mod unclosed_transaction;
mod unknown_catch_class;
mod wait_in_transaction;

/// What nearly every rule needs.
mod prelude {
    pub(super) use super::{failures, shape};
    pub(super) use crate::{
        Database, Edit, Finding, Fix, Severity,
        check::{Check, Report, Root},
        dialect::{
            Match,
            bsl::locks::{Access, Lock, Locks},
            php::{Php, TRANSACTION_EXCEPTION, is_orm_write},
        },
        edits::{self, Lines},
        flow::{Action, Cause, Edge, Jump, Node, Op, Start, UnitKind, VisitId, path_key, step},
        imbalance::{Fault, Imbalance},
        outline::{self, Frame, Part},
        reference::{Aliases, BOTH, BSL, PHP, Rule, examples, url},
        walk,
    };
    pub(super) use txlab_syntax::{
        Span,
        tree::{BinaryOp, Block, Expr, ExprKind, Handler, Literal, Stmt, StmtKind, UnaryOp},
    };
}

use prelude::{Check, Locks, Php, Report, Root, Rule};

/// Every rule, in the order of the reference.
pub const RULES: &[Rule] = &[
    unclosed_transaction::RULE,
    close_without_begin::RULE,
    double_close::RULE,
    raise_after_commit::RULE,
    mismatched_conditions::RULE,
    conditional_transaction::RULE,
    split_transaction::RULE,
    begin_without_try::RULE,
    begin_inside_try::RULE,
    commit_not_last::RULE,
    rollback_not_first::RULE,
    guarded_rollback::RULE,
    missing_commit::RULE,
    missing_reraise::RULE,
    silent_handler::RULE,
    swallowed_database_error::RULE,
    swallowed_nested_rollback::RULE,
    access_in_failed_transaction::RULE,
    unbounded_retry::RULE,
    lock_outside_transaction::RULE,
    lock_outside_try::RULE,
    lock_not_applied::RULE,
    lock_after_read::RULE,
    shared_lock_then_write::RULE,
    totals_outside_transaction::RULE,
    needless_transaction::RULE,
    transaction_in_write_handler::RULE,
    external_call_in_transaction::RULE,
    dialog_in_transaction::RULE,
    wait_in_transaction::RULE,
    narrow_catch::RULE,
    unknown_catch_class::RULE,
    result_ignored::RULE,
    implicit_commit::RULE,
    rollback_in_try_and_catch::RULE,
    commit_after_failure::RULE,
    raw_transaction_sql::RULE,
    other_connection::RULE,
    exit_in_transaction::RULE,
    nested_rollback_loses_cause::RULE,
];

pub fn check_common(check: &Check, report: &mut Report) {
    unclosed_transaction::check(check, report);
    close_without_begin::check(check, report);
    double_close::check(check, report);
    raise_after_commit::check(check, report);
    mismatched_conditions::check(check, report);
    split_transaction::check(check, report);
    begin_inside_try::check(check, report);
    silent_handler::check(check, report);
    swallowed_database_error::check(check, report);
    unbounded_retry::check(check, report);
    external_call_in_transaction::check(check, report);
    wait_in_transaction::check(check, report);
    commit_after_failure::check(check, report);
}

pub fn check_bsl(check: &Check, report: &mut Report) {
    conditional_transaction::check(check, report);
    begin_without_try::check(check, report);
    commit_not_last::check(check, report);
    rollback_not_first::check(check, report);
    guarded_rollback::check(check, report);
    missing_commit::check(check, report);
    missing_reraise::check(check, report);
    swallowed_nested_rollback::check(check, report);
    access_in_failed_transaction::check(check, report);
    lock_outside_transaction::check(check, report);
    lock_outside_try::check(check, report);
    totals_outside_transaction::check(check, report);
    needless_transaction::check(check, report);
    transaction_in_write_handler::check(check, report);
    dialog_in_transaction::check(check, report);
}

pub fn check_locks(check: &Check, root: &Root, locks: &Locks, report: &mut Report) {
    lock_not_applied::check(check, root, locks, report);
    lock_after_read::check(check, root, locks, report);
    shared_lock_then_write::check(locks, report);
}

pub fn check_php(check: &Check, php: &Php, report: &mut Report) {
    narrow_catch::check(check, php, report);
    unknown_catch_class::check(check, php, report);
    result_ignored::check(check, report);
    implicit_commit::check(check, report);
    rollback_in_try_and_catch::check(check, report);
    raw_transaction_sql::check(check, report);
    other_connection::check(check, report);
    exit_in_transaction::check(check, report);
    nested_rollback_loses_cause::check(check, report);
}
