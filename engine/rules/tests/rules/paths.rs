//! The path of an error tells its story, and nothing else.

use crate::check;
use txlab_base::LineIndex;
use txlab_rules::Rule;

fn path_of(id: &str) -> String {
    let source = Rule::find(id).unwrap().examples[0].bad;
    let finding = check(source).into_iter().find(|finding| finding.rule == id).unwrap();
    let lines = LineIndex::new(source);
    let steps = finding.path.iter().map(|step| {
        format!("{} {}", lines.line(step.span.start), &step.message.key["finding-step-".len()..])
    });
    steps.collect::<Vec<_>>().join(", ")
}

#[test]
fn paths_name_each_step_that_matters() {
    assert_eq!(path_of("unclosed-transaction"), "2 begin, 6 return, 14 left-open");
    assert_eq!(
        path_of("raise-after-commit"),
        "2 begin, 6 commit, 7 call-raises, 8 caught, 9 nothing-to-close"
    );
    assert_eq!(path_of("mismatched-conditions"), "1 entered-outside, 2 condition-false, 8 nothing-to-close");
    assert_eq!(path_of("swallowed-database-error"), "2 begin, 5 database-error, 6 caught, 9 failed-access");
}

#[test]
fn paths_go_through_calls() {
    assert_eq!(
        path_of("swallowed-nested-rollback"),
        "2 begin, 4 call, 14 begin-nested, 16 database-error, 19 caught, 20 rollback-nested, 5 failed-access"
    );
}
