//! The modules in `tests/fixtures`. A line that must get findings lists them, as in
//! `// ! error double-close, style commit-not-last`, and no other line may get any.
//! A line `// options: {…}` sets the options, and `// ignore: style` leaves that severity out.

use crate::{check_with, files_in, summary};
use txlab_rules::{Options, Severity};

pub const FOLDER: &str = "engine/rules/tests/fixtures";

pub fn options_of(source: &str) -> Options {
    let json = source.lines().find_map(|line| line.strip_prefix("// options: "));
    serde_json::from_str(json.unwrap_or("{}")).unwrap()
}

#[test]
fn fixtures_get_exactly_the_marked_findings() {
    let mut wrong = Vec::new();
    for (name, source) in files_in(FOLDER) {
        let mut findings = check_with(&source, &options_of(&source));
        if source.contains("\n// ignore: style\n") {
            findings.retain(|finding| finding.severity != Severity::Style);
        }
        let found = summary(&source, &findings);
        let marks =
            source.lines().zip(1..).filter_map(|(text, line)| Some((text.split_once("// ! ")?.1, line)));
        let expected: Vec<String> = marks
            .flat_map(|(marks, line)| marks.split(", ").map(move |mark| format!("{line} {mark}")))
            .collect();
        wrong.extend(
            found.iter().filter(|one| !expected.contains(one)).map(|one| format!("{name}: unexpected {one}")),
        );
        wrong.extend(
            expected.iter().filter(|one| !found.contains(one)).map(|one| format!("{name}: missing {one}")),
        );
    }
    assert!(wrong.is_empty(), "{wrong:#?}");
}

#[test]
fn case_and_line_endings_change_nothing() {
    for (name, source) in files_in(FOLDER).into_iter().filter(|(name, _)| name.ends_with(".bsl")) {
        let options = Options { honour_suppressions: false, ..options_of(&source) };
        let expected = summary(&source, &check_with(&source, &options));
        for variant in [
            source.to_uppercase(),
            source.to_lowercase(),
            source.replace('\n', "\r\n"),
            source.replace('\n', "\r"),
            source.replace('\t', "\u{a0} "),
        ] {
            assert_eq!(summary(&variant, &check_with(&variant, &options)), expected, "{name}");
        }
    }
}
