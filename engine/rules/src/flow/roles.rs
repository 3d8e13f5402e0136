//! Telling a method that holds half of a transaction on purpose from one that lost the other half.

use super::{
    graph::{Graph, Node},
    program::Program,
};
use crate::{
    action::Action,
    dialect::Dialect,
    outline,
    unit::{Start, Unit},
    walk,
};

/// How many layers of wrappers around a begin or a close are seen through.
const WRAPPER_LAYERS: usize = 3;

#[derive(Debug, Clone, Copy, Default)]
struct Uses {
    begins: bool,
    commits: bool,
    rolls_back: bool,
}

impl Uses {
    fn of((graph, unit): (&Graph, &Unit)) -> Self {
        let (begins, commits) = (graph.has_begin(), graph.all_marks().any(Node::is_commit));
        // A method that rolls back only to raise again still leaves its transaction open when it returns.
        let is_on_the_way_out = |rollback: &Node| {
            let frames = outline::frames(unit.body, rollback.span);
            begins
                && !commits
                && frames.first().is_some_and(|frame| frame.after().last().is_some_and(walk::is_raise))
        };
        Self {
            begins,
            commits,
            rolls_back: graph.all_marks().any(|mark| mark.is_rollback() && !is_on_the_way_out(mark)),
        }
    }

    fn closes(self) -> bool {
        self.commits || self.rolls_back
    }

    fn is_lopsided(self) -> bool {
        self.begins != self.closes()
    }

    fn add(&mut self, other: Self) {
        self.begins |= other.begins;
        self.commits |= other.commits;
        self.rolls_back |= other.rolls_back;
    }
}

pub fn find_halves<'a>(program: &Program<'_, 'a>, dialect: &dyn Dialect<'a>) -> Vec<bool> {
    let own: Vec<Uses> = program.graphs.iter().zip(program.units).map(Uses::of).collect();
    let all = with_wrappers(program, &own);
    let lopsided: Vec<usize> = (0..own.len()).filter(|&unit| all[unit].is_lopsided()).collect();
    let mut is_half: Vec<bool> = program.renews.clone();

    for &unit in &lopsided {
        let graph = &program.graphs[unit];
        let is_completed = program.callers[unit].iter().any(|site| {
            let (own_caller, caller) = (own[site.caller], all[site.caller]);
            if all[unit].begins {
                caller.closes() && !own_caller.begins
            } else {
                caller.begins && !(all[unit].commits && all[unit].rolls_back && own_caller.commits)
            }
        });
        let is_cleanup = !graph.marks.is_empty()
            && !program.callers[unit].is_empty()
            && graph.all_marks().all(Node::is_guarded);
        is_half[unit] = is_completed || is_cleanup || dialect.is_wrapper(&program.units[unit]);
    }

    // With no caller in sight, a method that only begins pairs with one that only closes.
    let does_work = |unit: usize| {
        program.graphs[unit].nodes.iter().any(|node| node.does(Action::Write) || node.is_rollback())
    };
    let is_loose = |unit: usize| !is_half[unit] || program.callers[unit].is_empty();
    let loose: Vec<usize> = lopsided
        .iter()
        .copied()
        .filter(|&unit| is_loose(unit) && !(all[unit].begins && does_work(unit)))
        .collect();
    if loose.iter().any(|&unit| all[unit].begins) && loose.iter().any(|&unit| all[unit].closes()) {
        loose.iter().for_each(|&unit| is_half[unit] = true);
    }

    for _ in 0..WRAPPER_LAYERS {
        for &unit in &lopsided {
            is_half[unit] |= program.callers[unit].iter().any(|site| is_half[site.caller]);
        }
    }
    // The level that a write handler finds open is the platform's, and never its to close.
    for (is_half, unit) in is_half.iter_mut().zip(program.units) {
        *is_half &= unit.start != Start::WriteHandler;
    }
    is_half
}

/// Adds to each unit what it does through callees that only begin or only close.
fn with_wrappers(program: &Program, own: &[Uses]) -> Vec<Uses> {
    let mut all = own.to_vec();
    for _ in 0..WRAPPER_LAYERS {
        let mut next = own.to_vec();
        for (uses, sites) in all.iter().zip(&program.callers).filter(|(uses, _)| uses.is_lopsided()) {
            sites.iter().for_each(|site| next[site.caller].add(*uses));
        }
        all = next;
    }
    all
}

/// A method with no begin or close of its own that calls one that renews also expects a transaction.
pub fn find_renewals(program: &Program) -> Vec<bool> {
    let units = 0..program.units.len();
    let candidates: Vec<usize> =
        units.clone().filter(|&unit| renews_transaction(&program.graphs[unit])).collect();
    // Unless some caller is seen to work this way, a commit that comes first has simply lost its begin.
    let is_practice = candidates.iter().any(|&unit| has_caller_that_begins(program, unit));
    let mut renews: Vec<bool> =
        units.map(|unit| is_practice && candidates.binary_search(&unit).is_ok()).collect();
    let mut pending: Vec<usize> = (0..renews.len()).filter(|&unit| renews[unit]).collect();
    while let Some(unit) = pending.pop() {
        for site in &program.callers[unit] {
            let is_open = program.graphs[site.caller].marks.is_empty()
                && program.units[site.caller].start == Start::Unknown;
            if is_open && !std::mem::replace(&mut renews[site.caller], true) {
                pending.push(site.caller);
            }
        }
    }
    renews
}

fn has_caller_that_begins(program: &Program, unit: usize) -> bool {
    let mut is_seen = vec![false; program.units.len()];
    is_seen[unit] = true;
    let mut pending = vec![unit];
    while let Some(callee) = pending.pop() {
        for site in &program.callers[callee] {
            if !std::mem::replace(&mut is_seen[site.caller], true) {
                if program.graphs[site.caller].has_begin() {
                    return true;
                }
                pending.push(site.caller);
            }
        }
    }
    false
}

/// Commits the caller's transaction and begins the next, as loading in portions does.
fn renews_transaction(graph: &Graph) -> bool {
    graph.all_marks().next().is_some_and(Node::is_commit)
        && graph.all_marks().next_back().is_some_and(Node::is_begin)
        && !graph.all_marks().any(Node::is_rollback)
}
