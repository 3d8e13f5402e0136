//! A module's units, with their graphs and what is known of how they call each other.

use super::{graph::Graph, reach::Reach};
use crate::unit::{CallSite, Unit, UnitId};

/// A helper this short is always followed in full: it may only set a flag, log or raise.
pub(super) const SHORT_HELPER_BYTES: usize = 600;

pub struct Program<'p, 'a> {
    pub units: &'p [Unit<'a>],
    /// The graphs of the roots and of all that they call; the others are empty.
    pub graphs: Vec<Graph<'a>>,
    /// The calls of each unit.
    pub callers: Vec<Vec<CallSite>>,
    /// The units that are analysed on their own, and not only when called.
    pub roots: Vec<UnitId>,
    /// Whether a unit is meant to hold one half of a transaction, so that its callers answer for the balance.
    pub is_half: Vec<bool>,
    /// Whether a unit commits its caller's transaction and begins the next, itself or through a call.
    pub renews: Vec<bool>,
    pub reach: Vec<Reach>,
}
