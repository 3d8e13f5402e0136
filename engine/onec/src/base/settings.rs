//! The settings of a base.

use super::node::{Node, Read};
use rust_decimal::{Decimal, prelude::ToPrimitive};
use txlab_base::Message;
use txlab_vm::Locale;

pub const KEYS: &[&str] = &[
    "locale",
    "lock_mode",
    "dbms",
    "lock_timeout",
    "escalation_threshold",
    "write_seconds",
    "query_seconds",
    "external_seconds",
    "http_status",
    "http_body",
    "commit_can_fail",
];

/// Keys of the base that are `false` by default and, when `true`, take the other side of a point
/// that the documentation leaves open. No verdict may depend on them.
pub const DISPUTED: &[&str] = &[
    "failed_commit_raises",
    "failed_begin_raises",
    "failed_transaction_has_no_cache",
    "lock_error_spares_transaction",
    "stale_version_spares_transaction",
    "deadlock_victim_is_waiter",
    "rollback_keeps_object_version",
    "log_data_needs_no_read",
];

const MAX_SECONDS: u32 = 86_400;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum LockMode {
    Managed,
    Automatic,
    Mixed,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Dbms {
    MsSql,
    PostgreSql,
    File,
}

#[derive(Debug)]
pub struct Settings {
    pub locale: Locale,
    pub lock_mode: LockMode,
    pub dbms: Dbms,
    pub lock_timeout: u32,
    pub escalation_threshold: usize,
    pub write_milliseconds: u32,
    pub query_milliseconds: u32,
    pub external_milliseconds: u32,
    pub http_status: u32,
    pub http_body: String,
    pub commit_can_fail: bool,
    // The disputed points.
    pub failed_commit_raises: bool,
    pub failed_begin_raises: bool,
    pub failed_transaction_has_no_cache: bool,
    pub lock_error_spares_transaction: bool,
    pub stale_version_spares_transaction: bool,
    pub deadlock_victim_is_waiter: bool,
    pub rollback_keeps_object_version: bool,
    pub log_data_needs_no_read: bool,
}

impl Settings {
    pub(super) fn read(root: &Node) -> Read<Self> {
        let switch = |key| root.get(key).flag(false);
        let body = root.get("http_body");
        Ok(Self {
            locale: [Locale::Ru, Locale::En][root.get("locale").choice(&["ru", "en"])?],
            lock_mode: [LockMode::Managed, LockMode::Automatic, LockMode::Mixed]
                [root.get("lock_mode").choice(&["managed", "automatic", "mixed"])?],
            dbms: [Dbms::MsSql, Dbms::PostgreSql, Dbms::File]
                [root.get("dbms").choice(&["mssql", "postgresql", "file"])?],
            lock_timeout: root.get("lock_timeout").whole(20, MAX_SECONDS)?,
            escalation_threshold: root.get("escalation_threshold").whole(100_000, 1_000_000)? as usize,
            write_milliseconds: milliseconds(&root.get("write_seconds"), 0)?,
            query_milliseconds: milliseconds(&root.get("query_seconds"), 0)?,
            external_milliseconds: milliseconds(&root.get("external_seconds"), 2000)?,
            http_status: root.get("http_status").whole(200, 599)?,
            http_body: if body.is_present() { body.text()? } else { "" }.to_owned(),
            commit_can_fail: switch("commit_can_fail")?,
            failed_commit_raises: switch("failed_commit_raises")?,
            failed_begin_raises: switch("failed_begin_raises")?,
            failed_transaction_has_no_cache: switch("failed_transaction_has_no_cache")?,
            lock_error_spares_transaction: switch("lock_error_spares_transaction")?,
            stale_version_spares_transaction: switch("stale_version_spares_transaction")?,
            deadlock_victim_is_waiter: switch("deadlock_victim_is_waiter")?,
            rollback_keeps_object_version: switch("rollback_keeps_object_version")?,
            log_data_needs_no_read: switch("log_data_needs_no_read")?,
        })
    }
}

fn milliseconds(seconds: &Node, default: u32) -> Read<u32> {
    if !seconds.is_present() {
        return Ok(default);
    }
    let fitting = Some(seconds.number()?).filter(|&number| number <= MAX_SECONDS.into());
    fitting
        .and_then(|number| number.checked_mul(Decimal::ONE_THOUSAND)?.to_u32())
        .ok_or_else(|| seconds.error(Message::new("onec-base-expected-seconds").with("most", MAX_SECONDS)))
}
