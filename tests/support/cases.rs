//! Files of cases: lines of code, the last of which ends with `-->` and what the code gives.

/// Runs every case, and fails with all that differ. A line that starts with `//` is a heading.
pub fn check(cases: &str, outcome: &dyn Fn(&str) -> String) {
    let (mut code, mut failures) = (String::new(), Vec::new());
    for line in cases.lines().filter(|line| !line.is_empty() && !line.starts_with("//")) {
        let Some((last, expected)) = line.split_once("-->") else {
            code = code + line + "\n";
            continue;
        };
        let code = std::mem::take(&mut code) + last;
        let actual = outcome(code.trim());
        if actual != expected.trim() {
            failures.push(format!("{code}\n  expected: {}\n  actual:   {actual}", expected.trim()));
        }
    }
    assert!(failures.is_empty(), "{}", failures.join("\n"));
}
