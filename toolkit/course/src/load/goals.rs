//! An exercise's goals: its own, and the standard ones.

use super::{
    reader::Loaded,
    schema::{ExerciseFile, GoalEntry},
    scope::Scope,
};
use txlab_base::{Language, Message};
use txlab_grader::{
    condition,
    exercise::{Goal, Scenario},
};
use txlab_syntax::Arena;

struct Standard {
    id: &'static str,
    text: &'static str,
    when: Option<&'static str>,
    expect: &'static str,
}

const fn standard(id: &'static str, text: &'static str, expect: &'static str) -> Standard {
    Standard { id, text, when: None, expect }
}

const STANDARD: [Standard; 9] = [
    standard("closed", "standard-goal-closed", "Not Any.left_open"),
    Standard {
        when: Some("Not Any.injected"),
        ..standard("succeeds", "standard-goal-succeeds", "Not Any.failed")
    },
    standard("error-reaches-caller", "standard-goal-error-reaches-caller", "Not Any.lost_error"),
    standard("failure-is-reported", "standard-goal-failure-is-reported", "Not Any.hid_error"),
    Standard {
        when: Some("A.first_error <> \"none\""),
        ..standard("error-is-logged", "standard-goal-error-is-logged", "A.logged_error")
    },
    standard(
        "no-failed-transaction",
        "standard-goal-no-failed-transaction",
        "Not Any.used_failed_transaction",
    ),
    standard("no-deadlock", "standard-goal-no-deadlock", "Not Any.deadlocked"),
    standard("no-timeout", "standard-goal-no-timeout", "Not Any.timed_out"),
    standard("no-waiting", "standard-goal-no-waiting", "Not Any.waited"),
];

pub(crate) fn goals(scope: Scope<'_>, file: &ExerciseFile, scenarios: &[Scenario]) -> Loaded<Vec<Goal>> {
    let named: Vec<GoalEntry> =
        file.standard_goals.iter().map(|id| GoalEntry { id: id.clone(), ..GoalEntry::default() }).collect();
    let mut goals: Vec<Goal> = Vec::new();
    for entry in file.goals.iter().chain(&named) {
        if goals.iter().any(|goal| goal.id == entry.id) {
            return Err(
                scope.problem(&entry.id, Message::new("course-duplicate-id").with("id", entry.id.as_str()))
            );
        }
        if let Some(unknown) =
            entry.scenarios.iter().find(|id| !scenarios.iter().any(|scenario| scenario.id == **id))
        {
            return Err(
                scope.problem(unknown, Message::new("course-unknown-scenario").with("id", unknown.as_str()))
            );
        }
        goals.push(goal(scope, entry)?);
    }
    if goals.is_empty() {
        return Err(scope.problem("kind", Message::new("course-needs").with("key", "[[goals]]")));
    }
    Ok(goals)
}

fn goal(scope: Scope<'_>, entry: &GoalEntry) -> Loaded<Goal> {
    let standard = STANDARD.iter().find(|standard| entry.expect.is_none() && standard.id == entry.id);
    let text = entry
        .text
        .as_ref()
        .map(|text| scope.words(text))
        .or(standard.map(|standard| scope.lang.text(standard.text)));
    let (Some(text), Some(expect)) =
        (text, entry.expect.as_deref().or(standard.map(|standard| standard.expect)))
    else {
        let known = STANDARD.map(|standard| standard.id).join(", ");
        return Err(scope.problem(
            &entry.id,
            Message::new("course-incomplete-goal").with("id", entry.id.as_str()).with("known", known),
        ));
    };
    let when = match (standard.and_then(|standard| standard.when), entry.when.as_deref()) {
        (Some(standard), Some(own)) => Some(format!("{standard} And ({own})")),
        (standard, own) => standard.or(own).map(str::to_owned),
    };
    Ok(Goal {
        id: entry.id.clone(),
        text,
        scenarios: entry.scenarios.clone(),
        when: when.map(|when| expression(scope, &when)).transpose()?,
        expect: expression(scope, expect)?,
        always: entry.always,
        advice: entry.advice.as_ref().map(|advice| scope.words(advice)),
    })
}

/// A condition in the scope's language, known to parse.
pub(crate) fn expression(scope: Scope<'_>, text: &str) -> Loaded<String> {
    condition::parse(&Arena::new(), text).map_err(|halt| scope.problem(text.trim(), halt.message))?;
    Ok(scope.code(Language::Bsl, text))
}
