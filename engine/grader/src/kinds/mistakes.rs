//! Finds the known wrong answer that a student's answer resembles.

use crate::{
    exercise::{CodeTask, Mistake, Symptoms},
    verdict::{Text, Verdict},
};
use txlab_base::Case;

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

/// Equal for two answers that break the same conditions, in the same scenarios and with the same results.
/// Feedback written for one is false of another that only looks like it.
pub(super) fn symptoms(verdict: &Verdict) -> Symptoms {
    let mut story = Vec::new();
    for detail in verdict.conditions.iter().flat_map(|condition| &condition.details) {
        if let Text::Message(message) = detail {
            let mut symptom = message.clone();
            symptom.args.retain(|name, _| !["line", "step", "error", "message"].contains(&name.as_ref()));
            story.push(symptom);
        }
    }
    Symptoms { reasons: verdict.reasons().into_iter().map(str::to_owned).collect(), story }
}

/// The words and comparison signs outside whole-line comments, in lower case.
fn words(program: &str) -> Vec<String> {
    let code =
        program.lines().map(str::trim).filter(|line| !line.starts_with("//") && !line.starts_with("--"));
    let is_in_word = |c: char| matches!(c, 'А'..='я' | '<' | '>' | '+' | '-' | '!') || c.is_alphanumeric();
    let pieces = code.flat_map(|line| line.split(|c| !is_in_word(c)));
    pieces.filter(|word| !word.is_empty()).map(Case::lower).collect()
}

/// How many pairs of neighbouring words one text has and the other lacks. Pairs make order count.
fn pair_distance(left: &[String], right: &[String]) -> usize {
    let mut pairs: Vec<(&[String], isize)> = Vec::new();
    for (text, weight) in [(left, 1), (right, -1)] {
        pairs.extend(text.windows(2).map(|pair| (pair, weight)));
    }
    pairs.sort_by_key(|pair| pair.0);
    let balance = |same: &[(&[String], isize)]| same.iter().map(|pair| pair.1).sum::<isize>().unsigned_abs();
    pairs.chunk_by(|one, other| one.0 == other.0).map(balance).sum()
}
