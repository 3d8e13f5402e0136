//! Random programs, against an interpreter that simply runs them in every way.

use crate::{all_modules, check, fixes};
use proptest::{prelude::*, test_runner::RngSeed};

#[derive(Debug, Clone)]
enum Code {
    Begin,
    Commit,
    Rollback,
    /// A call that may raise.
    Call,
    Raise,
    Return,
    Set(usize, bool),
    If(usize, Vec<Code>, Vec<Code>),
    Try(Vec<Code>, Vec<Code>),
}

const FLAGS: usize = 2;

fn block() -> impl Strategy<Value = Vec<Code>> {
    let leaf = prop_oneof![
        Just(Code::Commit),
        Just(Code::Rollback),
        Just(Code::Begin),
        Just(Code::Call),
        Just(Code::Raise),
        Just(Code::Return),
        (0..FLAGS, any::<bool>()).prop_map(|(flag, value)| Code::Set(flag, value)),
    ];
    let code = leaf.prop_recursive(3, 10, 3, |inner| {
        let block = prop::collection::vec(inner, 0..3);
        prop_oneof![
            (0..FLAGS, block.clone(), block.clone()).prop_map(|(flag, yes, no)| Code::If(flag, yes, no)),
            (block.clone(), block).prop_map(|(body, handler)| Code::Try(body, handler)),
        ]
    });
    prop::collection::vec(code, 0..2)
}

/// The standard's pattern with random code in its gaps, so that balanced programs are common.
fn program() -> impl Strategy<Value = Vec<Code>> {
    (block(), block(), block()).prop_map(|(work, tail, cleanup)| {
        let body = [vec![Code::Call], work, vec![Code::Commit], tail].concat();
        vec![Code::Begin, Code::Try(body, [cleanup, vec![Code::Rollback]].concat())]
    })
}

fn text(block: &[Code]) -> String {
    let line = |code: &Code| match code {
        Code::Begin => "BeginTransaction();\n".to_owned(),
        Code::Commit => "CommitTransaction();\n".to_owned(),
        Code::Rollback => "RollbackTransaction();\n".to_owned(),
        Code::Call => "Other.Work();\n".to_owned(),
        Code::Raise => "Raise \"No\";\n".to_owned(),
        Code::Return => "Return;\n".to_owned(),
        Code::Set(flag, value) => format!("Flag{flag} = {value};\n"),
        Code::If(flag, yes, no) => format!("If Flag{flag} Then\n{}Else\n{}EndIf;\n", text(yes), text(no)),
        Code::Try(body, handler) => format!("Try\n{}Except\n{}EndTry;\n", text(body), text(handler)),
    };
    block.iter().map(line).collect()
}

#[derive(Clone, Copy, PartialEq)]
enum Status {
    Running,
    Raised,
    Returned,
    /// Closed a transaction that was not open.
    Broken,
}

#[derive(Clone, Copy)]
struct Run {
    status: Status,
    depth: u32,
    flags: [bool; FLAGS],
}

fn run(block: &[Code], start: Run) -> Vec<Run> {
    block.iter().fold(vec![start], |runs, code| runs.into_iter().flat_map(|run| step(code, run)).collect())
}

fn step(code: &Code, mut now: Run) -> Vec<Run> {
    match code {
        _ if now.status != Status::Running => {}
        Code::Begin => now.depth += 1,
        Code::Commit | Code::Rollback if now.depth == 0 => now.status = Status::Broken,
        Code::Commit | Code::Rollback => now.depth -= 1,
        Code::Call => return vec![now, Run { status: Status::Raised, ..now }],
        Code::Raise => now.status = Status::Raised,
        Code::Return => now.status = Status::Returned,
        Code::Set(flag, value) => now.flags[*flag] = *value,
        Code::If(flag, yes, no) => return run(if now.flags[*flag] { yes } else { no }, now),
        Code::Try(body, handler) => {
            let handle = |after: Run| match after.status {
                Status::Raised => run(handler, Run { status: Status::Running, ..after }),
                _ => vec![after],
            };
            return run(body, now).into_iter().flat_map(handle).collect();
        }
    }
    vec![now]
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 1000, rng_seed: RngSeed::Fixed(783), failure_persistence: None, ..ProptestConfig::default() })]

    #[test]
    fn an_imbalance_is_reported_exactly_when_some_run_has_one(program in program()) {
        let starts = (0..1 << FLAGS).map(|bits| Run { status: Status::Running, depth: 0, flags: std::array::from_fn(|flag| bits >> flag & 1 == 1) });
        let is_unbalanced = starts.flat_map(|start| run(&program, start)).any(|end| end.status == Status::Broken || end.depth > 0);
        let source = format!("Procedure Test(Flag0, Flag1) Export\n{}EndProcedure\n", text(&program));
        let rules = ["unclosed-transaction", "close-without-begin", "double-close", "raise-after-commit", "mismatched-conditions"];
        prop_assert_eq!(check(&source).iter().any(|finding| rules.contains(&finding.rule)), is_unbalanced, "{}", source);
        fixes::settle(&source);
    }
}

#[test]
fn modules_with_a_line_missing_are_checked_without_panic() {
    for source in all_modules().iter().filter(|source| source.len() < 2000) {
        let lines: Vec<&str> = source.split_inclusive('\n').collect();
        for gap in 0..lines.len() {
            let damaged = [&lines[..gap], &lines[gap + 1..]].concat().concat();
            assert!(check(&damaged).iter().all(|finding| damaged.get(finding.span.range()).is_some()));
        }
    }
}
