//! A run as the timeline draws it.

use crate::world::{Failure, Halt, Move, Place};
use serde::Serialize;
use txlab_base::Message;

#[derive(Debug, Clone, PartialEq, Serialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
pub struct Trace {
    /// The state before any move, then one frame per move.
    pub frames: Vec<Frame>,
    pub halt: Option<Halt>,
}

#[derive(Debug, Clone, PartialEq, Hash, Serialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
pub struct Frame {
    #[serde(rename = "move")]
    pub played: Option<Move>,
    /// What the move caused, in order, in any client.
    pub events: Vec<Event>,
    pub state: Snapshot,
}

#[derive(Debug, Clone, PartialEq, Hash, Serialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
pub struct Event {
    pub client: usize,
    pub kind: EventKind,
    pub message: Message,
    pub place: Option<Place>,
    /// The SQL sent to the server.
    pub sql: Option<String>,
    /// What a query returned.
    pub rows: Option<Rows>,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash, Serialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
#[serde(rename_all = "snake_case")]
pub enum EventKind {
    Begin,
    Commit,
    Rollback,
    Savepoint,
    Read,
    Write,
    Lock,
    Wait,
    Error,
    External,
    Output,
    Log,
    End,
}

#[derive(Debug, Clone, PartialEq, Hash, Serialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
pub struct Rows {
    pub columns: Vec<String>,
    pub rows: Vec<Vec<String>>,
}

#[derive(Debug, Clone, Default, PartialEq, Hash, Serialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
pub struct Snapshot {
    /// Virtual seconds since the start.
    pub clock: u32,
    pub clients: Vec<ClientView>,
    pub tables: Vec<TableView>,
    pub locks: Vec<LockView>,
}

#[derive(Debug, Clone, Default, PartialEq, Hash, Serialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
pub struct ClientView {
    pub name: String,
    /// The step that it is paused before, or waits in. `None` once it has finished.
    pub next: Option<NextStep>,
    /// The clients that it waits for; empty when it can move.
    pub waits_for: Vec<usize>,
    /// Open transaction levels, implicit ones included. Bitrix's counter can go below zero.
    pub depth: i32,
    /// The transaction can no longer commit.
    pub failed: bool,
    pub savepoints: Vec<String>,
    /// Names and values in the innermost method.
    pub variables: Vec<(String, String)>,
    /// The error that ended its code.
    pub error: Option<Failure>,
}

#[derive(Debug, Clone, PartialEq, Hash, Serialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
pub struct NextStep {
    pub message: Message,
    /// The call stack, innermost first.
    pub stack: Vec<Place>,
    pub fallible: bool,
}

#[derive(Debug, Clone, PartialEq, Hash, Serialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
pub struct TableView {
    pub name: String,
    pub columns: Vec<String>,
    pub rows: Vec<RowView>,
}

/// One row's versions, oldest first: those that someone still sees, the latest committed, the uncommitted.
#[derive(Debug, Clone, PartialEq, Hash, Serialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
pub struct RowView {
    pub versions: Vec<VersionView>,
}

#[derive(Debug, Clone, PartialEq, Hash, Serialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
pub struct VersionView {
    /// `None` for a deletion.
    pub values: Option<Vec<String>>,
    /// The client that wrote it and has not committed yet.
    pub uncommitted_by: Option<usize>,
    /// The clients whose plain read would return this version now.
    pub seen_by: Vec<usize>,
}

#[derive(Debug, Clone, PartialEq, Hash, Serialize)]
#[cfg_attr(feature = "typescript", derive(ts_rs::TS))]
pub struct LockView {
    pub client: usize,
    pub target: Message,
    pub exclusive: bool,
    /// False while the client waits for it.
    pub granted: bool,
}
