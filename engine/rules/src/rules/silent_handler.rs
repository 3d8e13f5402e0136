//! A handler around a transaction neither logs, reports nor raises.

use super::prelude::*;

pub const RULE: Rule = Rule {
    id: "silent-handler",
    languages: BOTH,
    severity: Severity::Warning,
    clause: "std499 3.2",
    url: url::STD499,
    aliases: Aliases { apk: &[280], edt: &["empty-except-statement"], bsl_ls: &["MissingCodeTryCatchEx"] },
    examples: &[],
};
