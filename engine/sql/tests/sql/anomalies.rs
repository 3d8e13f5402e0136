use txlab_explore::play;
use txlab_sql as sql;
use txlab_sql::Observed;

/// The same table as real servers gave for the named recordings: InnoDB's four levels, then PostgreSQL's.
#[test]
fn the_table_agrees_with_the_real_servers() {
    let letter = |observed| match observed {
        Observed::Anomaly => 'Y',
        Observed::Prevented => '-',
        Observed::Waits => 'w',
        Observed::Fails => 'f',
        Observed::Deadlock => 'd',
    };
    let row = |anomaly: &sql::Anomaly| {
        format!(
            "{} {}",
            String::from_iter(anomaly.cells.iter().map(|cell| letter(cell.observed))),
            anomaly.id
        )
    };
    assert_eq!(
        sql::anomalies().unwrap().iter().map(row).collect::<Vec<_>>(),
        [
            "wwwwwwff dirty-write",
            "Y--w---- dirty-read",
            "YY-wYY-- non-repeatable-read",
            "YY-wYY-- read-skew",
            "YY-wYY-- phantom",
            "YYYwYY-- locking-phantom",
            "YYYdYYff lost-update",
            "YYYdYYYf write-skew",
            "YYYdYYYf insert-skew",
        ]
    );
}

#[test]
fn every_cell_plays_all_its_statements() {
    for cell in sql::anomalies().unwrap().into_iter().flat_map(|anomaly| anomaly.cells) {
        let trace = play::trace(sql::start, &cell.setup, &cell.moves, false);
        assert_eq!((trace.halt, trace.frames.len()), (None, cell.moves.len() + 1));
    }
}
