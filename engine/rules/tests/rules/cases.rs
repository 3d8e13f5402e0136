//! The model-labelled cases in `tests/cases`, which recreate public bug reports.

use crate::{check, files_in, summary};
use txlab_rules::Severity;

fn assert_labels(folder: &str) {
    for (name, source) in files_in(folder) {
        let label = source.lines().find_map(|line| line.strip_prefix("// expect: ")).unwrap();
        let findings = check(&source);
        let has_error = findings.iter().any(|finding| finding.severity == Severity::Error);
        let is_met = match label {
            "defect" => has_error,
            "style" => !has_error && !findings.is_empty(),
            "clean" => !has_error,
            other => panic!("{name}: unknown label {other}"),
        };
        let is_parsed = findings.iter().all(|finding| finding.rule != "syntax");
        assert!(is_met && is_parsed, "{name} is labelled {label}: {:?}", summary(&source, &findings));
    }
}

#[test]
fn bsl_cases_get_their_labels() {
    assert_labels("tests/cases/bsl");
}

#[test]
fn php_cases_get_their_labels() {
    assert_labels("tests/cases/php");
}
