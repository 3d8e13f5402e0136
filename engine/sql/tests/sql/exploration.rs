//! The fingerprint may merge only states with the same future, and must merge enough.

use crate::{ENGINES, Stage};
use proptest::{prelude::*, sample::select, test_runner::RngSeed};
use std::collections::BTreeSet;
use txlab_explore::explore::{Budget, Options, explore};
use txlab_sql as sql;
use txlab_sql::Isolation;

/// Every distinct ending, and the number of steps that it took to find them.
fn endings(stage: &Stage, prune: bool) -> (BTreeSet<String>, u64) {
    let (mut found, mut budget) = (BTreeSet::new(), Budget::default());
    let options = Options { failures: 0, prune };
    explore(sql::start(&stage.0).unwrap(), options, &mut budget, &mut |world, _, over| {
        if over {
            let facts: Vec<_> = (0..world.client_count()).map(|client| world.facts(client)).collect();
            found.insert(format!("{:?} {facts:?}", world.probe("SELECT * FROM accounts")?));
        }
        Ok(())
    })
    .unwrap();
    (found, Budget::default().steps - budget.steps)
}

pub const STATEMENTS: [&str; 12] = [
    "SELECT SUM(balance) INTO :result FROM accounts;",
    "SELECT balance INTO :result FROM accounts WHERE id = 10;",
    "SELECT id FROM accounts WHERE id = 10 FOR SHARE;",
    "SELECT id FROM accounts WHERE id > 15 AND id < 30 FOR UPDATE;",
    "UPDATE accounts SET balance = balance - 60 WHERE id = 10;",
    "UPDATE accounts SET balance = balance * 2 WHERE id = 20;",
    "UPDATE accounts SET balance = balance + 1 WHERE balance < 250;",
    "UPDATE accounts SET id = 25 WHERE id = 20;",
    "INSERT INTO accounts VALUES (25, 'eve', 5);",
    "DELETE FROM accounts WHERE id = 20;",
    "SAVEPOINT s; DELETE FROM accounts WHERE id = 10; ROLLBACK TO s;",
    "ROLLBACK;",
];

fn transactions(clients: usize, length: usize) -> impl Strategy<Value = Vec<String>> {
    let script = prop::collection::vec(select(&STATEMENTS[..]), length)
        .prop_map(|body| format!("BEGIN; {} COMMIT;", body.concat()));
    prop::collection::vec(script, clients)
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 60, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..ProptestConfig::default() })]

    #[test]
    fn pruning_loses_no_ending(
        scripts in prop_oneof![transactions(2, 2), transactions(3, 1).prop_filter("too long", |all| !all.concat().contains("SAVEPOINT"))],
        engine in select(&ENGINES[..]),
        level in select(&Isolation::ALL[..]),
    ) {
        let stage = Stage::new(engine, &scripts.iter().map(String::as_str).collect::<Vec<_>>()).with("isolation", level.name());
        prop_assert_eq!(endings(&stage, true).0, endings(&stage, false).0);
    }
}

#[test]
fn independent_steps_commute() {
    let script = |id| {
        format!(
            "BEGIN; {} COMMIT;",
            format!("UPDATE accounts SET balance = balance + 1 WHERE id = {id};").repeat(6)
        )
    };
    let (found, steps) = endings(&Stage::new("innodb", &[&script(10), &script(20)]), true);
    // A grid of 9 × 9 states, where the unpruned tree has 12,870 leaves.
    assert_eq!((found.len(), steps), (1, 2 * 8 * 9));
}
