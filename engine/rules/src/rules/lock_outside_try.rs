//! A managed lock is taken after the begin but outside `Попытка`.

use super::prelude::*;

pub const RULE: Rule = Rule {
    id: "lock-outside-try",
    languages: BSL,
    severity: Severity::Style,
    clause: "std783 1.3",
    url: url::STD783,
    aliases: Aliases { apk: &[1320], edt: &["lock-out-of-try"], bsl_ls: &[] },
    examples: &[],
};
