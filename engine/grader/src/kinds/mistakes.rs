//! Finds the known wrong answer that a student's answer resembles.

use crate::exercise::{CodeTask, Mistake};
use std::collections::BTreeMap;

/// The known mistake closest to the program, unless the starter is at least as close.
pub(super) fn nearest<'t>(task: &'t CodeTask, program: &str) -> Option<&'t Mistake> {
    let own = words(program);
    let distance = |other: &str| pair_distance(&own, &words(other));
    let (mistake, gap) = task
        .mistakes
        .iter()
        .map(|mistake| (mistake, distance(&mistake.program)))
        .min_by_key(|&(_, gap)| gap)?;
    (gap < distance(&task.stage.program.text) && gap * 2 <= own.len()).then_some(mistake)
}

/// The words and comparison signs outside whole-line comments, in lower case.
fn words(program: &str) -> Vec<String> {
    let code =
        program.lines().map(str::trim).filter(|line| !line.starts_with("//") && !line.starts_with("--"));
    let pieces = code.flat_map(|line| line.split(|c: char| !c.is_alphanumeric() && !"<>+-!".contains(c)));
    pieces.filter(|word| !word.is_empty()).map(str::to_lowercase).collect()
}

/// How many pairs of neighbouring words one text has and the other lacks. Pairs make order count.
fn pair_distance(left: &[String], right: &[String]) -> usize {
    let mut balance: BTreeMap<&[String], isize> = BTreeMap::new();
    for (text, weight) in [(left, 1), (right, -1)] {
        for pair in text.windows(2) {
            *balance.entry(pair).or_default() += weight;
        }
    }
    balance.values().map(|count| count.unsigned_abs()).sum()
}
