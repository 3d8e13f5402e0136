//! The flow analysis.
//!
//! Each method is lowered to a [`Graph`] of the few operations that matter. The explorer then visits
//! every reachable pair of a node and an abstract state, follows calls by summaries, and keeps each
//! visit's predecessor, so that any visit can be explained by a path. Rules only read the result.

mod assemble;
mod calls;
mod carried;
mod doubt;
mod explore;
mod facts;
mod graph;
mod lower;
mod program;
mod reach;
mod roles;
mod state;
mod step;
mod visits;
mod witness;

pub use graph::{Close, Graph, Jump, Node, Op};
pub use program::Program;
pub use state::{Cause, Failure};
pub use visits::{Edge, Flow, Incident, Trouble, VisitId};
pub use witness::{Stride, excerpt, step};
