//! Tree to findings: one flow analysis, one file per rule.

mod action;
mod check;
mod dialect;
mod edits;
mod finding;
mod fix;
mod flow;
mod imbalance;
mod key;
mod options;
mod outline;
mod path_key;
mod reference;
mod rules;
mod run;
mod suppression;
mod unit;
mod values;
mod walk;

pub use finding::{Edit, Finding, Fix, PathStep, Severity};
pub use fix::apply_fixes;
pub use options::{Database, Entry, ModuleKind, Options};
pub use reference::{Aliases, Example, Rule};
pub use rules::RULES;

use check::Report;
use txlab_syntax::{Arena, bsl, php};

/// The `rule` of a syntax error. It is not in [`RULES`], and cannot be suppressed.
pub const SYNTAX: &str = "syntax";

/// The `rule` of the warning that a method was too complex to follow to its end.
/// It is not in [`RULES`], and cannot be suppressed.
pub const ANALYSIS_LIMIT: &str = "analysis-limit";

/// The findings of a 1C module, syntax errors included, in the order of the text.
pub fn check_bsl(source: &str) -> Vec<Finding> {
    check_bsl_with(source, &Options::default())
}

pub fn check_bsl_with(source: &str, options: &Options) -> Vec<Finding> {
    let arena = Arena::new();
    let module = bsl::parse(&arena, source);
    let mut report = Report::default();
    run::bsl(&module, options, &mut report);
    report.finish(&module, options)
}

/// The findings of a PHP file, syntax errors included, in the order of the text.
pub fn check_php(source: &str) -> Vec<Finding> {
    check_php_with(source, &Options::default())
}

pub fn check_php_with(source: &str, options: &Options) -> Vec<Finding> {
    let arena = Arena::new();
    let module = php::parse(&arena, source);
    let mut report = Report::default();
    run::php(&module, options, &mut report);
    report.finish(&module, options)
}
