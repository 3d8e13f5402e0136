//! One file per rule.

mod access_in_failed_transaction;
mod begin_inside_try;
mod begin_without_try;
mod close_without_begin;
mod commit_after_failure;
mod commit_not_last;
mod dialog_in_transaction;
mod double_close;
mod exit_in_transaction;
mod external_call_in_transaction;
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

mod prelude {
    pub(super) use crate::{
        Severity,
        reference::{Aliases, BOTH, BSL, PHP, Rule, url},
    };
}

/// Every rule, in the order of the reference.
pub const RULES: &[crate::Rule] = &[
    unclosed_transaction::RULE,
    close_without_begin::RULE,
    double_close::RULE,
    raise_after_commit::RULE,
    mismatched_conditions::RULE,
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
