//! The checker, tested through its public API.

#![allow(clippy::disallowed_methods, clippy::disallowed_types, reason = "tests read their data from files")]

mod cases;
mod fixes;
mod fixtures;
mod limits;
mod paths;
mod properties;
mod reference;
mod suppression;

use std::{fs, path::Path};
use txlab_base::LineIndex;
use txlab_rules::{Finding, Options, Severity, check_bsl_with, check_php_with};

/// The name and text of each file in a folder given from the repository's root.
fn files_in(folder: &str) -> Vec<(String, String)> {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("../..").join(folder);
    let mut paths: Vec<_> = fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path()).collect();
    paths.sort();
    assert!(!paths.is_empty());
    let name = |path: &Path| path.file_name().unwrap().to_str().unwrap().to_owned();
    paths.iter().map(|path| (name(path), fs::read_to_string(path).unwrap())).collect()
}

/// Checks either language, and that every error has its path.
fn check_with(source: &str, options: &Options) -> Vec<Finding> {
    let check = if source.starts_with("<?") { check_php_with } else { check_bsl_with };
    let findings = check(source, options);
    for finding in findings.iter().filter(|finding| finding.severity == Severity::Error) {
        assert!(finding.rule == "syntax" || finding.path.len() > 1, "no path: {finding:?}\n{source}");
    }
    findings
}

fn check(source: &str) -> Vec<Finding> {
    check_with(source, &Options::default())
}

/// Each finding as `line severity rule`.
fn summary(source: &str, findings: &[Finding]) -> Vec<String> {
    let lines = LineIndex::new(source);
    let describe = |finding: &Finding| {
        format!("{} {:?} {}", lines.line(finding.span.start), finding.severity, finding.rule)
    };
    findings.iter().map(|finding| describe(finding).to_lowercase()).collect()
}

/// Every module that the tests have: the cases, the fixtures and the reference's bad examples.
fn all_modules() -> Vec<String> {
    let files = ["tests/cases/bsl", "tests/cases/php", fixtures::FOLDER].into_iter().flat_map(files_in);
    let examples =
        txlab_rules::RULES.iter().flat_map(|rule| rule.examples).map(|example| example.bad.to_owned());
    files.map(|file| file.1).chain(examples).collect()
}
