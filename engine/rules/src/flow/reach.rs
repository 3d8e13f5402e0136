//! What each method can do, itself or through its calls. The less it can, the fewer ways it is entered in.

use super::graph::{FIRST_CARRIED, Graph, Op, Operand, PlaceId};
use crate::{action::Action, unit::CallSite};

#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub struct Reach {
    /// It begins or closes a transaction, asks about one, or needs one.
    pub counts_levels: bool,
    /// It does something that goes differently inside a transaction.
    pub has_effects: bool,
    /// A bit for each carried variable that it uses.
    carried: u8,
}

impl Reach {
    pub fn of_all(graphs: &[Graph], callers: &[Vec<CallSite>], carried: usize) -> Vec<Self> {
        let mut all: Vec<Self> = graphs.iter().map(|graph| Self::own(graph, carried)).collect();
        let mut pending: Vec<usize> = (0..all.len()).filter(|&unit| all[unit] != Self::default()).collect();
        while let Some(unit) = pending.pop() {
            for &CallSite { caller, .. } in &callers[unit] {
                let joined = all[caller].join(all[unit]);
                if std::mem::replace(&mut all[caller], joined) != joined {
                    pending.push(caller);
                }
            }
        }
        all
    }

    fn own(graph: &Graph, carried: usize) -> Self {
        let mut reach = Self::default();
        let mut uses = |place: PlaceId| {
            if let Some(index) = place.checked_sub(FIRST_CARRIED).filter(|&index| (index as usize) < carried)
            {
                reach.carried |= 1 << index;
            }
        };
        for node in &graph.nodes {
            match node.op {
                Op::Begin
                | Op::Close { .. }
                | Op::TestActive
                | Op::Act(Action::Lock | Action::SwitchTotals) => {
                    (reach.counts_levels, reach.has_effects) = (true, true);
                }
                Op::Act(Action::Unknown | Action::Log | Action::ObjectLock) => {}
                Op::Act(_) | Op::Catch(_) => reach.has_effects = true,
                Op::Test { place, .. } | Op::Set { place, value: Operand::Known(_) } => uses(place),
                Op::Set { place, value: Operand::Place(source) } => {
                    [place, source].into_iter().for_each(&mut uses)
                }
                _ => {}
            }
        }
        reach
    }

    fn join(self, other: Self) -> Self {
        Self {
            counts_levels: self.counts_levels || other.counts_levels,
            has_effects: self.has_effects || other.has_effects,
            carried: self.carried | other.carried,
        }
    }

    pub fn carried(self) -> impl Iterator<Item = PlaceId> {
        (0..u8::BITS).filter(move |index| self.carried >> index & 1 == 1).map(|index| FIRST_CARRIED + index)
    }
}
