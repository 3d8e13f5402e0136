//! Telling a method that holds half of a transaction on purpose from one that lost the other half.

use super::{
    graph::{Action, Graph, Node},
    program::Program,
};
use crate::dialect::Dialect;

/// How many layers of wrappers around a begin or a close are seen through.
const WRAPPER_LAYERS: usize = 3;

#[derive(Debug, Clone, Copy, Default)]
struct Uses {
    begins: bool,
    commits: bool,
    rolls_back: bool,
}

impl Uses {
    fn of(graph: &Graph) -> Self {
        Self {
            begins: graph.has_begin(),
            commits: graph.all_marks().any(Node::is_commit),
            rolls_back: graph.all_marks().any(Node::is_rollback),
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
    let own: Vec<Uses> = program.graphs.iter().map(Uses::of).collect();
    let all = with_wrappers(program, &own);
    let lopsided: Vec<usize> = (0..own.len()).filter(|&unit| all[unit].is_lopsided()).collect();
    let mut is_half: Vec<bool> = program.graphs.iter().map(renews_transaction).collect();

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
        let is_cleanup = !graph.marks.is_empty() && graph.all_marks().all(Node::is_guarded);
        is_half[unit] = is_completed || is_cleanup || dialect.is_wrapper(&program.units[unit]);
    }

    // With no caller in sight, a method that only begins pairs with one that only closes.
    let writes = |unit: usize| program.graphs[unit].nodes.iter().any(|node| node.does(Action::Write));
    let is_loose = |unit: usize| !is_half[unit] || program.callers[unit].is_empty();
    let loose: Vec<usize> = lopsided
        .iter()
        .copied()
        .filter(|&unit| is_loose(unit) && !(all[unit].begins && writes(unit)))
        .collect();
    if loose.iter().any(|&unit| all[unit].begins) && loose.iter().any(|&unit| all[unit].closes()) {
        loose.iter().for_each(|&unit| is_half[unit] = true);
    }

    for _ in 0..WRAPPER_LAYERS {
        for &unit in &lopsided {
            is_half[unit] |= program.callers[unit].iter().any(|site| is_half[site.caller]);
        }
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

/// Commits the caller's transaction and begins the next, as loading in portions does.
fn renews_transaction(graph: &Graph) -> bool {
    graph.all_marks().next().is_some_and(Node::is_commit)
        && graph.all_marks().next_back().is_some_and(Node::is_begin)
        && !graph.all_marks().any(Node::is_rollback)
}
