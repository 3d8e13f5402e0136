//! Register totals are switched off with no transaction open.

use super::prelude::*;

pub const RULE: Rule = Rule {
    id: "totals-outside-transaction",
    languages: BSL,
    severity: Severity::Style,
    clause: "std783",
    url: url::STD783,
    aliases: Aliases { apk: &[1395], edt: &[], bsl_ls: &[] },
    examples: &[],
};
