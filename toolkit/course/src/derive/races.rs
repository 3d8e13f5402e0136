//! Races the calls against each other. There are too many pairs to keep, so it keeps those that meet in new ways.

use super::{Deriver, Promise, Situation, Tried, expect::overdraws, oracle::second_waits};
use txlab_grader::derived::{Case, Change, Ending};

/// A call that takes the solution more steps than this has too many interleavings to race.
pub(super) const MOST_CALL_STEPS: u64 = 30;
/// The steps that the solution may spend on races of new kinds, on races with new values, and on those with a failure.
const KIND_STEPS: u64 = 1_500;
const VALUE_STEPS: u64 = 600;
const FAILING_STEPS: u64 = 600;

/// How two calls bear on each other.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Meeting {
    /// One of them ends differently for coming second.
    Contest,
    /// They use the same data, and their order does not matter.
    Share,
    Apart,
}

/// Races of one kind differ only in values.
#[derive(Clone, PartialEq)]
struct Kind {
    meeting: Meeting,
    calls: [usize; 2],
    /// The first place in which the arguments differ.
    difference: Option<usize>,
    /// The tables in which both calls change the same row.
    common: Vec<String>,
}

/// An unusual value in a race.
#[derive(Clone, Copy, PartialEq)]
enum Unusual {
    /// A call, a place in it, and the pick there.
    Argument(usize, usize, usize),
    Data(usize, usize),
}

struct Candidate {
    case: Case,
    kind: Kind,
    values: Vec<Unusual>,
}

impl Candidate {
    /// Each value, and each pair of values, with how the calls meet.
    fn traits(&self) -> impl Iterator<Item = (Meeting, bool, Unusual, Unusual)> {
        let (meeting, same_arguments) = (self.kind.meeting, self.kind.difference.is_none());
        let pairs = self
            .values
            .iter()
            .enumerate()
            .flat_map(|(at, one)| self.values[at..].iter().map(move |other| (one, other)));
        pairs.map(move |(one, other)| (meeting, same_arguments, *one, *other))
    }
}

impl Deriver<'_> {
    pub(super) fn races(&mut self, leads: &[&Tried], tried: &[Tried]) {
        let mut candidates = self.candidates(leads, tried);
        candidates.sort_by_key(|each| (each.kind.meeting == Meeting::Apart, each.values.len()));

        // The smallest race of each kind. One race of calls that do not meet is enough.
        let (mut chosen, mut others): (Vec<Candidate>, Vec<Candidate>) = (Vec::new(), Vec::new());
        for candidate in candidates {
            let is_apart = |each: &Candidate| each.kind.meeting == Meeting::Apart;
            match chosen.iter().any(|each| each.kind == candidate.kind || is_apart(each)) {
                false => chosen.push(candidate),
                true if !is_apart(&candidate) => others.push(candidate),
                true => {}
            }
        }
        let mut left = KIND_STEPS * self.allowance();
        chosen.retain(|each| {
            // Whatever the statement says of conflicts, it does not say it of calls that have none.
            let promise = if each.kind.meeting == Meeting::Apart { Promise::Safe } else { self.recipe.races };
            self.add(each.case.clone(), promise, left).map(|cost| left -= cost).is_some()
        });

        // Then whichever has the most values, alone and in pairs, that have not been raced.
        let mut met: Vec<_> = chosen.iter().flat_map(Candidate::traits).collect();
        let mut left = VALUE_STEPS * self.allowance();
        loop {
            let news = |at: &usize| others[*at].traits().filter(|each| !met.contains(each)).count();
            let Some(best) = (0..others.len()).rev().max_by_key(news).filter(|at| news(at) > 0) else {
                break;
            };
            let best = others.remove(best);
            met.extend(best.traits());
            let Some(cost) = self.add(best.case, self.recipe.races, left) else { break };
            left -= cost;
        }

        let mut left = FAILING_STEPS * self.allowance();
        for meeting in
            [Meeting::Contest, Meeting::Share].into_iter().filter(|_| self.recipe.sight.after_failures)
        {
            if let Some(Candidate { case, .. }) = chosen.iter().find(|each| each.kind.meeting == meeting) {
                left -= self.add(Case { failures: 1, ..case.clone() }, self.recipe.races, left).unwrap_or(0);
            }
        }
    }

    /// Each situation against itself, and against each call with its lead's arguments.
    fn candidates(&self, leads: &[&Tried], tried: &[Tried]) -> Vec<Candidate> {
        let mut pairs: Vec<[Situation; 2]> = Vec::new();
        let is_short = |each: &Tried| each.steps <= MOST_CALL_STEPS;
        for second in tried.iter().filter(|each| is_short(each)).map(|each| &each.situation) {
            let leads = leads.iter().filter(|lead| is_short(lead)).map(|lead| &lead.situation);
            let firsts = leads.filter(|lead| lead.call == second.call || lead.data == second.data);
            for first in std::iter::once(second).chain(firsts) {
                let first = Situation { data: second.data.clone(), ..first.clone() };
                if !pairs.iter().any(|pair| [[&first, second], [second, &first]].contains(&pair.each_ref())) {
                    pairs.push([first, second.clone()]);
                }
            }
        }
        pairs.iter().filter_map(|pair| self.candidate(pair.each_ref())).collect()
    }

    fn candidate(&self, pair: [&Situation; 2]) -> Option<Candidate> {
        let case = self.case("derived-race", &pair);
        let world = self.start(&self.setup(&case, 0)).ok()?;
        let endings =
            self.in_turn(world.as_ref(), 0).ok().filter(|endings| !overdraws(&world.committed(), endings))?;
        let meeting = match meeting(&endings) {
            Meeting::Apart if second_waits(world.as_ref()).ok()? => Meeting::Share,
            other => other,
        };
        // Two refusals show nothing, but the usual calls may do work that leaves the data as it was.
        if endings.iter().all(|ending| ending.changes.is_empty()) && pair.iter().any(|each| each.size() > 0) {
            return None;
        }
        let unusual = |picks: &[usize]| {
            picks.iter().copied().enumerate().filter(|(_, pick)| *pick > 0).collect::<Vec<_>>()
        };
        let mut values: Vec<_> =
            unusual(&pair[1].data).into_iter().map(|(place, pick)| Unusual::Data(place, pick)).collect();
        for each in pair {
            for (place, pick) in unusual(&each.arguments) {
                let value = Unusual::Argument(each.call, place, pick);
                values.extend((!values.contains(&value)).then_some(value));
            }
        }
        let mut picks = pair[0].arguments.iter().zip(&pair[1].arguments);
        let difference = picks.position(|(one, other)| one != other).filter(|_| pair[0].call == pair[1].call);
        let calls = [pair[0].call.min(pair[1].call), pair[0].call.max(pair[1].call)];
        let kind = Kind { meeting, calls, difference, common: common_tables(&endings) };
        Some(Candidate { case, kind, values })
    }
}

fn common_tables(endings: &[Ending]) -> Vec<String> {
    let alone: Vec<&Ending> = endings.iter().filter(|ending| ending.failures == 1).collect();
    let [first, second] = alone[..] else { return Vec::new() };
    let is_common = |own: &&Change| {
        !own.row.is_empty()
            && second.changes.iter().any(|other| (&other.table, &other.row) == (&own.table, &own.row))
    };
    let mut tables: Vec<String> =
        first.changes.iter().filter(is_common).map(|change| change.table.clone()).collect();
    tables.dedup();
    tables
}

/// `endings` are those of the two calls in both orders, and with one failure those of each on its own.
fn meeting(endings: &[Ending]) -> Meeting {
    let with = |failures: u8| endings.iter().filter(move |ending| ending.failures == failures);
    let mut separately: Vec<&Change> = with(1).flat_map(|ending| &ending.changes).collect();
    separately.sort();
    match with(0).collect::<Vec<_>>()[..] {
        [together] if together.changes.iter().eq(separately) => Meeting::Apart,
        [_] => Meeting::Share,
        _ => Meeting::Contest,
    }
}
