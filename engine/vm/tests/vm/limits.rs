//! The limits hold for a whole answer: all its clients, and all the copies of the world that the explorer keeps.

use crate::counter::{setup, start};
use txlab_explore::{
    explore::{Budget, Options, explore},
    limits::MAX_TRACE_BYTES,
    play,
};

const LONG_TEXT: &str = "T = \"a\"; For N = 1 To 21 Do T = T + T EndDo;";

fn exploring(clients: &[&str], mut budget: Budget) -> Result<(), String> {
    let options = Options { failures: 0, prune: true };
    let world = start(&setup(clients, &[])).map_err(|halt| halt.message.key)?;
    let explored = explore(world, options, &mut budget, &mut |_, _, _| Ok(()));
    Ok(explored.map(drop).map_err(|stopped| stopped.halt.message.key)?)
}

#[test]
fn the_copies_that_the_explorer_holds_count_as_memory() {
    let changes_large_array = "A = New Array(400000); For N = 1 To 8 Do A[N] = N; Take() EndDo;";
    assert_eq!(exploring(&[changes_large_array], Budget::default()), Ok(()));
    assert_eq!(
        exploring(&[changes_large_array, "Take();"], Budget::default()).unwrap_err(),
        "vm-budget-memory"
    );
}

#[test]
fn what_the_copies_share_counts_once() {
    let reads_large_array = "A = New Array(400000); For N = 1 To 8 Do X = A[N]; Take() EndDo;";
    assert_eq!(exploring(&[reads_large_array, "Take();"], Budget::default()), Ok(()));
}

#[test]
fn the_clients_share_one_limit_on_memory() {
    let holds_most = "A = New Array(1200000); Take();";
    assert_eq!(exploring(&[holds_most], Budget::default()), Ok(()));
    assert_eq!(exploring(&[holds_most; 2], Budget::default()).unwrap_err(), "vm-budget-memory");
}

#[test]
fn work_before_the_first_step_is_paid_for() {
    let budget = Budget { work: 10_000, ..Budget::default() };
    assert_eq!(exploring(&["Take();"], budget), Ok(()));
    assert_eq!(
        exploring(&["For N = 1 To 10000 Do EndDo; Take();"], budget).unwrap_err(),
        "run-too-many-states"
    );
}

#[test]
fn a_timeline_leaves_out_events_past_its_size() {
    let code = format!("{LONG_TEXT} For N = 1 To 15 Do Try Raise T; Except EndTry EndDo;");
    let trace = play::trace(start, &setup(&[&code], &[]), &[], true);
    assert_eq!(trace.frames.len(), 1);
    assert!((serde_json::to_vec(&trace).unwrap().len() as u64) < MAX_TRACE_BYTES / 4);
}
