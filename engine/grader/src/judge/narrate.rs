//! Tells a counterexample: where it happened, what was made to fail, and what came out wrong.

use super::{
    Compiled, Trial,
    round::{self, Breach, Round},
};
use crate::{
    condition::State,
    derived::{self, Ending, Observer, story::Comparison},
    verdict::Text,
};
use txlab_base::Message;
use txlab_explore::{
    play,
    world::{Halt, Move, Place},
};

pub(super) fn counterexample(
    trial: &mut Trial<'_>,
    round: &Round<'_>,
    goal: &Compiled<'_>,
    breach: Breach,
    moves: &[Move],
) -> Result<(Vec<Text>, Option<Place>), Halt> {
    let (task, clients) = (trial.task, &round.setup.clients);
    let stage = &task.stage;
    let in_answer = |place: &&Place| place.source == stage.program.name;
    let (mut story, mut place) = (Vec::new(), None);
    let mut world = trial.engine.start(&round.setup)?;
    let suite = trial.suite().filter(|_| breach != Breach::Condition);
    let observer = suite.map(|suite| Observer::new(world.as_ref(), &suite.sight, &stage.probes));
    for next in moves {
        if next.fail
            && let Some(step) = world.snapshot().clients.swap_remove(next.client).next
        {
            let here = step.stack.iter().find(in_answer).cloned();
            story.push(
                Message::new("grader-story-injected")
                    .with("client", clients[next.client].name.as_str())
                    .with("step", step.message)
                    .with("line", here.as_ref().map_or(0, |here| here.line)),
            );
            place = place.or(here);
        }
        play::step(world.as_mut(), *next, None)?;
    }
    trial.telling_work = trial.telling_work.saturating_sub(world.work() + world.viewing_work());

    if let Some((suite, observer)) = suite.zip(observer.as_ref()) {
        let actual = round::ending(suite, observer, world.as_ref(), moves)?;
        let comparison = Comparison { observer, sight: &suite.sight, clients, actual: &actual };
        match round.expected.filter(|_| breach == Breach::Ending) {
            Some(expected) => {
                story.extend(derived::is_race(clients).then(|| Message::new("grader-story-no-order")));
                story.extend(comparison.with_nearest(expected.within(actual.failures)));
            }
            None => {
                let changes =
                    actual.changes.iter().filter(|change| !suite.forbids(change)).cloned().collect();
                story.extend(comparison.with(&Ending { changes, ..actual.clone() }));
            }
        }
    } else {
        story.extend(State::new(world.as_ref(), clients, &stage.probes).explain(goal.expect)?);
    }

    for (index, client) in clients.iter().enumerate() {
        if let Some(error) = world.facts(index).error {
            let here = error.place.as_ref().filter(in_answer).cloned();
            story.push(
                Message::new("grader-story-error")
                    .with("client", client.name.as_str())
                    .with("error", error.text)
                    .with("line", here.as_ref().map_or(0, |here| here.line)),
            );
            place = here.or(place);
        }
    }
    let advice = goal.goal.advice.clone().map(Text::Authored);
    Ok((
        setting(round).into_iter().chain(story.into_iter().map(Text::Message)).chain(advice).collect(),
        place,
    ))
}

/// The scenario's title, and for a derived case its calls and its data.
fn setting(round: &Round<'_>) -> Vec<Text> {
    let mut lines = vec![Text::Message(Message::new("grader-story-scenario").with("title", round.title))];
    if let Some(case) = round.case {
        for (client, code) in round.setup.clients.iter().zip(case.quoted_calls()) {
            let call =
                Message::new("grader-story-call").with("client", client.name.as_str()).with("code", code);
            lines.push(Text::Message(call));
        }
        lines.extend(case.given.iter().cloned().map(Text::Authored));
    }
    lines
}
