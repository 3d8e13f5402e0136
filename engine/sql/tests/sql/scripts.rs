//! The application layer, pools, time, and what the timeline is shown.

use crate::{ENGINES, Stage, balances};
use serde_json::json;
use txlab_explore::{
    trace::{EventKind, Trace},
    world::{Datum, FailureKind, HaltKind},
};

const TAKE: &str = "UPDATE accounts SET balance = balance - 10 WHERE id = 10;";

fn error_of(stage: &Stage, moves: &str, client: usize) -> Option<FailureKind> {
    stage.run(moves).facts(client).error.map(|error| error.kind)
}

fn keys(trace: &Trace) -> Vec<&str> {
    trace.frames.iter().flat_map(|frame| &frame.events).map(|event| &*event.message.key).collect()
}

#[test]
fn a_call_has_its_own_variables_and_returns_a_result() {
    let stage = Stage::new("innodb", &["SET :b = 1; CALL answer(id = 20, Amount = :b + 4); PRINT :b || '/' || :result;"]).answer(
        "SELECT balance INTO :b FROM accounts WHERE id = :id;
         IF :b < :amount THEN RETURN 'poor'; ELSEIF :b = :amount THEN RETURN 'exact'; ELSE SET :b = :b - :AMOUNT; END IF;
         UPDATE accounts SET balance = :b WHERE id = :id;
         RETURN :row_count * 7;",
    );
    let world = stage.run("");
    assert_eq!(balances(world.as_ref()), "100; 195");
    assert_eq!(
        (world.facts(0).result, world.facts(0).output),
        (Datum::Number(7.into()), vec!["1/7".to_owned()])
    );
}

#[test]
fn end_commits_on_postgres_unless_it_names_a_block() {
    let script = format!("BEGIN; IF 1 = 1 THEN {TAKE} END IF; END; BEGIN; {TAKE} END TRANSACTION; ROLLBACK;");
    assert_eq!(balances(Stage::new("postgres", &[&script]).run("").as_ref()), "80; 200");
    assert_eq!(Stage::new("innodb", &[&script]).try_run("").err().unwrap().kind, HaltKind::Syntax);
}

#[test]
fn into_gives_null_for_no_row_and_fails_on_several() {
    let none = Stage::new(
        "postgres",
        &["SELECT id, owner INTO :a, :b FROM accounts WHERE id = 1; RETURN :a IS NULL AND :b IS NULL"],
    );
    assert_eq!(none.run("").facts(0).result, Datum::Bool(true));
    assert_eq!(
        error_of(&Stage::new("postgres", &["SELECT id INTO :a FROM accounts"]), "", 0),
        Some(FailureKind::Runtime)
    );
}

#[test]
fn an_uncaught_error_ends_the_script_and_the_server_rolls_back() {
    for engine in ENGINES {
        let world = Stage::new(engine, &[&format!("BEGIN; {TAKE} {TAKE} COMMIT;")]).run("A A A!");
        let facts = world.facts(0);
        assert_eq!(
            (facts.error.unwrap().kind, facts.injected, facts.left_open, facts.commits),
            (FailureKind::Injected, true, true, 0)
        );
        assert_eq!(balances(world.as_ref()), "100; 200");
    }
}

#[test]
fn catch_picks_by_kind_or_code_and_passes_the_rest_on() {
    let script = "TRY
            TRY UPDATE accounts SET balance = -1; CATCH duplicate, 1213 THEN PRINT 'wrong'; END TRY;
        CATCH raised THEN PRINT 'wrong';
        CATCH check THEN PRINT :error_code;
            TRY INSERT INTO accounts (id) VALUES (10); CATCH 1062 OR '23505' THEN PRINT :error_kind; END TRY;
            RAISE;
        END TRY;";
    for (engine, code) in ENGINES.into_iter().zip(["4025", "23514"]) {
        let facts = Stage::new(engine, &[script]).run("").facts(0);
        assert_eq!(facts.output, [code, "duplicate"]);
        assert_eq!(facts.error, facts.first_error);
    }
}

#[test]
fn retry_is_bounded() {
    let script = format!("TRY {TAKE} RAISE 'again'; CATCH RETRY 2 TIMES; PRINT 'never'; END TRY;");
    let world = Stage::new("innodb", &[&script]).run("");
    assert_eq!((balances(world.as_ref()), world.facts(0).output), ("70; 200".into(), vec![]));
    assert_eq!(world.facts(0).error.unwrap().text, "again");
}

#[test]
fn a_dirty_pooled_connection_passes_its_transaction_on() {
    let scripts = [
        &format!("BEGIN; {TAKE} RAISE 'oops';"),
        "BEGIN; UPDATE accounts SET balance = 0 WHERE id = 20; COMMIT;",
    ];
    for engine in ENGINES {
        for (reset, expected) in [(false, "90; 0"), (true, "100; 0")] {
            let stage = Stage::new(engine, &scripts).with("pool", json!({ "size": 1, "reset": reset }));
            assert_eq!(balances(stage.run("A B").as_ref()), expected);
            assert_eq!(stage.trace("A").frames[1].state.clients[1].waits_for, [0]);
        }
    }
}

#[test]
fn a_wait_for_an_abandoned_transaction_ends() {
    for (engine, clock) in ENGINES.into_iter().zip([50, 0]) {
        let stage = Stage::new(engine, &[&format!("BEGIN; {TAKE}"), &format!("SELECT 1; {TAKE}")])
            .with("pool", json!({ "size": 2 }));
        let world = stage.run("B A A");
        assert_eq!(
            (world.facts(1).error.unwrap().kind, world.snapshot().clock),
            (FailureKind::LockTimeout, clock)
        );
    }
}

#[test]
fn only_what_reaches_a_table_or_takes_a_lock_can_be_made_to_fail() {
    let script = "DO GET_LOCK('a', 1); SELECT RELEASE_LOCK('a'); LOCK TABLES accounts WRITE; UNLOCK TABLES;
        SELECT LAST_INSERT_ID(); SELECT (SELECT MAX(id) FROM accounts);";
    let frames = Stage::new("innodb", &[script]).trace("A A A A A").frames;
    let fallible = frames.iter().map(|frame| frame.state.clients[0].next.as_ref().unwrap().fallible);
    assert_eq!(fallible.collect::<Vec<_>>(), [true, false, true, false, false, true]);
}

#[test]
fn slow_work_under_a_lock_times_others_out() {
    let slow = format!("SLEEP 99; BEGIN; {TAKE} SLEEP 20; EXTERNAL 'bank' TAKES 40; COMMIT; SLEEP 99;");
    let facts = Stage::new("innodb", &[&slow]).run("").facts(0);
    assert_eq!((facts.lock_seconds, facts.external_calls, facts.commits, facts.begins), (60, 1, 1, 1));
    assert_eq!(error_of(&Stage::new("innodb", &[&slow, TAKE]), "A A A B", 1), Some(FailureKind::LockTimeout));
    assert_eq!(error_of(&Stage::new("postgres", &[&slow, TAKE]), "A A A B", 1), None);
    let impatient = format!("SET lock_timeout = '5s'; {TAKE}");
    assert_eq!(
        error_of(&Stage::new("postgres", &[&slow, &impatient]), "A A A B B", 1),
        Some(FailureKind::LockTimeout)
    );
}

#[test]
fn the_servers_own_sleep_passes_time_with_the_locks_held() {
    for (engine, sleep) in ENGINES.into_iter().zip(["SLEEP", "pg_sleep"]) {
        let world = Stage::new(engine, &[&format!("BEGIN; {TAKE} SELECT {sleep}(30); COMMIT;")]).run("");
        assert_eq!((world.facts(0).lock_seconds, world.snapshot().clock), (30, 30));
    }
}

#[test]
fn a_setting_can_be_saved_in_a_variable_and_restored() {
    let script = "SELECT @@autocommit INTO :was; SET autocommit = 0; SET autocommit = :was;
        SELECT @@autocommit INTO :result;";
    assert_eq!(Stage::new("innodb", &[script]).run("").facts(0).result, Datum::Number(1.into()));
}

#[test]
fn a_client_can_start_after_another() {
    let mut stage = Stage::new("innodb", &["SELECT balance INTO :result FROM accounts WHERE id = 10", TAKE]);
    stage.0.clients[0].after = Some("B".into());
    assert_eq!(stage.run("").facts(0).result, Datum::Number(90.into()));
    stage.0.clients[1].after = Some("A".into());
    assert_eq!(stage.try_run("").err().unwrap().kind, HaltKind::Setup);
}

#[test]
fn a_console_takes_one_step_per_line_and_survives_errors() {
    let typed = "BEGIN;\nSET :a = 1;\nSELECT :nope;\nSELEC 1;\nSELECT 1;\nCOMMIT;\nBEGIN;";
    let trace = Stage::new("postgres", &[typed]).consoles().trace("A A A A A A A");
    let expected = [
        "sql-begun",
        "sql-done",
        "sql-unknown-variable",
        "sql-syntax-error",
        "sql-server-error",
        "sql-commit-rolled-back",
        "sql-begun",
    ];
    assert_eq!(keys(&trace), expected);
    assert!(trace.frames[1..].iter().all(|frame| frame.events[0].sql.is_some()));
    let last = &trace.frames[7].state.clients[0];
    assert_eq!((last.next.is_none(), last.depth), (true, 1));
}

#[test]
fn mistakes_in_a_script_are_reported_with_their_line() {
    let cases = [
        ("BEGIN;\nCOMIT;", HaltKind::Syntax, "sql-unexpected"),
        ("SELECT id FROM accounts\nCOMMIT;", HaltKind::Syntax, "sql-unexpected"),
        ("IF 1 THEN\nRETRY 3; END IF;", HaltKind::Syntax, "sql-outside-catch"),
        ("\nIF balance > 0 THEN END IF;", HaltKind::Syntax, "sql-column-in-script"),
        ("\nIF EXISTS (SELECT 1) THEN END IF;", HaltKind::Syntax, "sql-query-in-script"),
        ("\nDELETE FROM accounts WHERE id = :id AND 0;", HaltKind::Syntax, "sql-unknown-variable"),
        ("\nSELECT 1, 2 INTO :a;", HaltKind::Syntax, "sql-into-count"),
        ("\nUPDATE accounts SET id = 1 RETURNING id;", HaltKind::Syntax, "sql-only-postgres"),
        ("SELECT 1\nEXCEPT ALL SELECT 2;", HaltKind::Unsupported, "sql-unsupported"),
        ("\nWHILE TRUE DO END WHILE;", HaltKind::Budget, "sql-script-loops"),
        ("\nCALL answer();", HaltKind::Budget, "sql-script-loops"),
    ];
    for (text, kind, key) in cases {
        let halt = Stage::new("innodb", &["CALL answer()"]).answer(text).try_run("").err().unwrap();
        let place = halt.place.unwrap();
        assert_eq!(
            (halt.kind, &*halt.message.key, &*place.source, place.line),
            (kind, key, "answer.sql", 2),
            "{text}"
        );
    }
}

#[test]
fn a_wrong_base_is_the_authors_mistake() {
    for (key, value) in [
        ("engine", json!("oracle")),
        ("pool", json!({ "size": 0 })),
        ("schema", json!("DELETE FROM x")),
        ("tables", json!([])),
    ] {
        assert_eq!(
            Stage::new("innodb", &[""]).with(key, value).try_run("").err().unwrap().kind,
            HaltKind::Setup
        );
    }
}

#[test]
fn the_timeline_shows_who_sees_which_version() {
    let read = "BEGIN; SELECT balance FROM accounts WHERE id = 10; COMMIT;";
    let trace =
        Stage::new("innodb", &[read, &format!("{TAKE} BEGIN; {TAKE} COMMIT;"), read]).trace("A A B B B");
    let versions = &trace.frames[5].state.tables[0].rows[0].versions;
    let seen: Vec<_> = versions
        .iter()
        .map(|v| (&*v.values.as_ref().unwrap()[2], v.uncommitted_by, &v.seen_by[..]))
        .collect();
    assert_eq!(seen, [("100", None, &[0][..]), ("90", None, &[2]), ("80", Some(1), &[1])]);
}

#[test]
fn the_timeline_shows_gap_locks_and_the_insert_that_waits() {
    let scripts = [
        "SET :id = 25; BEGIN; SELECT * FROM accounts WHERE id = :id FOR UPDATE; COMMIT;",
        "INSERT INTO accounts (id) VALUES (22)",
    ];
    let trace = Stage::new("innodb", &scripts).trace("A A B");
    assert_eq!(
        trace.frames[2].events[0].sql.as_deref(),
        Some("SELECT * FROM accounts WHERE id = 25 FOR UPDATE")
    );
    assert_eq!(trace.frames[3].events[0].kind, EventKind::Wait);
    let locks = &trace.frames[3].state.locks;
    let shown: Vec<_> = locks.iter().map(|lock| (lock.client, &*lock.target.key, lock.granted)).collect();
    assert_eq!(shown, [(0, "sql-lock-gap", true), (1, "sql-lock-insert", false)]);
    assert_eq!((&locks[0].target.args["low"], &locks[0].target.args["high"]), (&"20".into(), &"30".into()));
}
