//! `predict`: each answer equals what the simulator computes.

use crate::{
    CachedEngine,
    condition::{self, State},
    exercise::{PredictTask, Question},
    verdict::{Condition, Run, Text, Verdict},
};
use rust_decimal::Decimal;
use txlab_base::Message;
use txlab_explore::{
    play,
    world::{Datum, Halt},
};
use txlab_syntax::Arena;

/// The longest typed value, in bytes.
const MAX_VALUE_BYTES: usize = 1_000;

pub(crate) fn grade(engine: &CachedEngine, task: &PredictTask, values: &[String]) -> Verdict {
    if values.len() > task.questions.len() || values.iter().any(|value| value.len() > MAX_VALUE_BYTES) {
        return Verdict::refusal(Message::new("grader-value-too-long").with("limit", MAX_VALUE_BYTES));
    }
    let setup = task.stage.setup(&task.scenario, &task.stage.program.text);
    let mut run = Run { title: task.scenario.title.clone(), setup, moves: task.moves.clone() };
    let verdict = judge(engine, task, values, &mut run).map_or_else(Verdict::halted, Verdict::of);
    Verdict { run: Some(run), ..verdict }
}

fn judge(
    engine: &CachedEngine,
    task: &PredictTask,
    values: &[String],
    run: &mut Run,
) -> Result<Vec<Condition>, Halt> {
    let mut world = engine.start(&run.setup)?;
    run.moves = play::advance(world.as_mut(), &task.moves, true)?;
    let state = State::new(world.as_ref(), &run.setup.clients, &task.stage.probes);
    let arena = Arena::new();
    let mut conditions = Vec::new();
    for (index, question) in task.questions.iter().enumerate() {
        let actual = state.value(condition::parse(&arena, &question.value)?)?;
        let given = values.get(index).map_or("", |value| value.trim());
        let complaint = if given.is_empty() {
            Some(Message::new("grader-predict-empty"))
        } else {
            (!means(given, &actual)).then(|| mismatch(question, given, &actual))
        };
        conditions.push(Condition {
            id: format!("question-{}", index + 1),
            text: Text::Authored(question.text.clone()),
            met: Some(complaint.is_none()),
            details: complaint.into_iter().map(Text::Message).collect(),
            place: None,
        });
    }
    Ok(conditions)
}

fn mismatch(question: &Question, given: &str, actual: &Datum) -> Message {
    let chosen = question.choices.iter().find(|choice| choice.value == given);
    let right = question.choices.iter().find(|choice| means(&choice.value, actual));
    Message::new("grader-predict-differs")
        .with("given", chosen.map_or(given, |choice| &choice.text))
        .with("actual", right.map_or_else(|| condition::show(actual), |choice| choice.text.as_str().into()))
}

/// Whether a typed value stands for this one, however a person writes it.
fn means(typed: &str, actual: &Datum) -> bool {
    let plain = |text: &str| -> String {
        let kept = text.chars().filter(|c| !c.is_whitespace() && !"\"'«»“”".contains(*c));
        kept.flat_map(char::to_lowercase).map(|c| if c == 'ё' { 'е' } else { c }).collect()
    };
    let typed = plain(typed);
    let among = |words: &[&str]| words.contains(&typed.as_str());
    match actual {
        Datum::Number(number) => typed
            .replace(',', ".")
            .replace(['−', '–'], "-")
            .parse::<Decimal>()
            .is_ok_and(|typed| typed == *number),
        Datum::Bool(true) => among(&["true", "yes", "истина", "да"]),
        Datum::Bool(false) => among(&["false", "no", "ложь", "нет"]),
        Datum::Nothing => among(&["null", "undefined", "неопределено"]),
        Datum::Text(text) => typed == plain(text),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_value_is_read_as_people_type_it() {
        assert!(means("−1 200,50", &Datum::Number(Decimal::new(-12005, 1))));
        assert!(means("Да", &Datum::Bool(true)));
        assert!(means("«учет»", &Datum::Text("Учёт".into())));
        assert!(!means("12", &Datum::Number(Decimal::new(120, 0))));
        assert!(!means("нет", &Datum::Bool(true)));
    }
}
