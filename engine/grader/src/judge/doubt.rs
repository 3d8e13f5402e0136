//! An answer that fails only where nobody knows what the platform does gets the benefit of the doubt.

use super::{Behaviour, Depth, Trial};
use crate::verdict::{Condition, Run, Text};
use txlab_base::{Language, Message};
use txlab_explore::{
    play,
    setup::Setup,
    world::{Facts, Table},
};
use txlab_onec::DISPUTED;

/// The id of the condition that tells a passing answer of its risk.
const RISK: &str = "disputed";

/// The most points that are taken the other way together.
const MOST_POINTS: usize = 2;

/// The behaviour under other sides of the disputed points, if it is sound there; otherwise the one given.
pub(super) fn benefit(mut trial: Trial<'_>, behaviour: Behaviour) -> Behaviour {
    if trial.task.stage.language != Language::Bsl {
        return behaviour;
    }
    trial.depth = Depth::FirstFailure;
    let Some(mut sound) = search(&mut trial, &behaviour) else { return behaviour };
    let points =
        trial.switches.iter().map(|switch| Message::new(format!("disputed-{}", switch.replace('_', "-"))));
    let failure = behaviour.conditions.into_iter().find(|condition| condition.met == Some(false));
    let (story, place) = failure.map(|failure| (failure.details, failure.place)).unwrap_or_default();
    sound.conditions.push(Condition {
        id: RISK.to_owned(),
        text: Text::Message(Message::new("grader-condition-disputed")),
        met: Some(true),
        details: points
            .chain([Message::new("grader-disputed-risk")])
            .map(Text::Message)
            .chain(story)
            .collect(),
        place,
    });
    sound
}

/// Leaves in `trial` the switches that it took.
fn search(trial: &mut Trial<'_>, failed: &Behaviour) -> Option<Behaviour> {
    let run = failed.run.as_ref().filter(|_| failed.halt.is_none() && !failed.is_sound())?;
    // Every disputed point is about what follows an error.
    let usual =
        replay(trial, run, None).filter(|(facts, _)| facts.iter().any(|each| each.first_error.is_some()))?;
    for &switch in DISPUTED.iter().filter(|switch| run.setup.base.get(switch).is_none()) {
        if replay(trial, run, Some(switch)).is_none_or(|other| other == usual) {
            continue;
        }
        trial.switches.push(switch);
        let behaviour = trial.run();
        if behaviour.is_sound() {
            return Some(behaviour);
        }
        if trial.switches.len() < MOST_POINTS
            && let Some(sound) = search(trial, &behaviour)
        {
            return Some(sound);
        }
        trial.switches.pop();
    }
    None
}

/// All that a run comes to. `None` if it halts, or the budget is spent.
fn replay(trial: &mut Trial<'_>, run: &Run, switch: Option<&str>) -> Option<(Vec<Facts>, Vec<Table>)> {
    let mut setup: Setup = run.setup.clone();
    if let Some(switch) = switch {
        setup.base[switch] = true.into();
    }
    let mut world = trial.start(&setup).ok()?;
    let played = play::advance(world.as_mut(), &run.moves, true);
    played.and(trial.budget.spend(0, world.work())).ok()?;
    Some(((0..world.client_count()).map(|client| world.facts(client)).collect(), world.committed()))
}
