//! Checks of the prose: its examples, and what a strict track must have.

use crate::{Article, Course, Example, Exercise, Problem};
use txlab_base::Message;
use txlab_explore::{play, world::Halt};
use txlab_grader::{
    Engine,
    condition::{self, State},
    exercise::Task,
};
use txlab_syntax::Arena;

pub(super) fn article(article: &Article) -> Vec<Problem> {
    let mut problems = Vec::new();
    for example in article.examples() {
        let message = match unmet_claim(example) {
            Ok(None) => continue,
            Ok(Some(reason)) => Message::new("course-example-differs")
                .with("expect", example.claim.expect.as_str())
                .with("reason", reason),
            Err(halt) => {
                Message::new("course-example-halts").with("reason", super::exercise::describe_halt(halt))
            }
        };
        problems.push(Problem::new(&example.claim.path, example.claim.line, message));
    }
    problems
}

fn unmet_claim(example: &Example) -> Result<Option<Message>, Halt> {
    let mut world = Engine::FULL.start(&example.setup)?;
    play::advance(world.as_mut(), &example.moves, true)?;
    let state = State::new(world.as_ref(), &example.setup.clients, &example.claim.probes);
    let arena = Arena::new();
    let claim = condition::parse(&arena, &example.claim.expect)?;
    if state.holds(claim)? {
        return Ok(None);
    }
    let errors = (0..world.client_count())
        .filter_map(|client| world.facts(client).error)
        .map(|error| error.text.into());
    Ok(Some(super::exercise::joined(state.explain(claim)?.into_iter().map(Into::into).chain(errors))))
}

pub(super) fn completeness(course: &Course) -> Vec<Problem> {
    let mut problems = Vec::new();
    for track in course.tracks.iter().filter(|track| track.strict) {
        for lesson in &track.lessons {
            for topic in &lesson.covers {
                let mut report = |message: Message| {
                    problems.push(Problem::new(
                        format!("{}/lesson.toml", lesson.path),
                        1,
                        message.with("id", topic.as_str()),
                    ))
                };
                if !course.topics.iter().any(|known| known.id == *topic) {
                    report(Message::new("course-unknown-topic"));
                }
                if !lesson.exercises.iter().any(|exercise| exercise.covers.contains(topic)) {
                    report(Message::new("course-topic-unused"));
                }
            }
            problems.extend(lesson.exercises.iter().filter_map(|exercise| shortfall(exercise, 2)));
        }
        problems.extend(
            track.exam.iter().flat_map(|exam| &exam.pool).filter_map(|exercise| shortfall(exercise, 0)),
        );
    }
    problems
}

fn shortfall(exercise: &Exercise, hints: usize) -> Option<Problem> {
    let edition = exercise.editions.get(Default::default());
    let wrong = edition.samples.iter().filter(|sample| sample.fails.is_some()).count();
    let complete = edition.hints.len() >= hints
        && !edition.explanation.is_empty()
        && wrong >= 2
        && edition.samples.len() > wrong;
    (matches!(edition.task, Task::Code(_)) && !complete).then(|| {
        Problem::new(
            format!("{}/exercise.toml", exercise.path),
            1,
            Message::new("course-incomplete-exercise"),
        )
    })
}
