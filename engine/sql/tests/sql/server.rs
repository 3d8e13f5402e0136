//! The sessions that the Bitrix model is built on.

use crate::SCHEMA;
use txlab_explore::world::{Datum, HaltKind};
use txlab_sql::{Database, Engine, StatementResult, Woken};

fn database(engine: Engine) -> Database {
    let mut database = Database::new(engine, engine.default_isolation(), SCHEMA).unwrap();
    assert_eq!([database.connect(), database.connect(), database.connect()], [0, 1, 2]);
    database
}

fn send(database: &mut Database, session: usize, sql: &str) -> Option<StatementResult> {
    database.execute(session, sql).unwrap().outcome
}

/// The texts are those that the real servers gave.
#[test]
fn errors_have_the_real_code_and_text() {
    let cases = [
        (
            "INSERT INTO accounts (id) VALUES (10)",
            "1062 Duplicate entry '10' for key 'PRIMARY'",
            "23505 duplicate key value violates unique constraint \"accounts_pkey\"",
        ),
        (
            "UPDATE accounts SET balance = -1",
            "4025 CONSTRAINT `accounts.balance` failed for `lab`.`accounts`",
            "23514 new row for relation \"accounts\" violates check constraint \"accounts_balance_check\"",
        ),
        (
            "UPDATE accounts SET id = NULL",
            "1048 Column 'id' cannot be null",
            "23502 null value in column \"id\" of relation \"accounts\" violates not-null constraint",
        ),
        (
            "SELECT id FROM accounts WHERE zz = 1",
            "1054 Unknown column 'zz' in 'WHERE'",
            "42703 column \"zz\" does not exist",
        ),
        (
            "SAVEPOINT TRANS-1",
            "1064 You have an error in your SQL syntax; check the manual that corresponds to your MariaDB server version for the right syntax to use near '-1' at line 1",
            "42601 syntax error at or near \"-\"",
        ),
    ];
    for (sql, innodb, postgres) in cases {
        for (engine, expected) in Engine::ALL.into_iter().zip([innodb, postgres]) {
            let error = send(&mut database(engine), 0, sql).unwrap().unwrap_err();
            assert_eq!(format!("{} {}", error.code, error.text), expected);
        }
    }
}

#[test]
fn sql_that_is_not_modelled_halts_and_is_named() {
    let statements = [
        ("SELECT SUM(id) OVER (ORDER BY id RANGE 1 PRECEDING) FROM accounts", "SELECT … RANGE"),
        ("SELECT * FROM (SELECT 1) t FOR UPDATE", "FROM (…) FOR UPDATE"),
        ("SELECT md5(owner) FROM accounts", "MD5()"),
        ("SELECT * FROM information_schema.tables", "information_schema.tables"),
        ("SELECT id FROM accounts GROUP BY id WITH ROLLUP", "SELECT … WITH ROLLUP"),
        ("CREATE TABLE t (a INT) PARTITION BY HASH (a)", "CREATE … PARTITION BY"),
        ("CREATE TRIGGER t BEFORE INSERT ON accounts", "CREATE TRIGGER"),
        ("SELECT 1 << 2", "SELECT … a << b"),
        ("EXPLAIN SELECT 1", "EXPLAIN"),
    ];
    for (sql, name) in statements {
        for engine in Engine::ALL {
            let halt = database(engine).execute(0, sql).unwrap_err();
            assert_eq!((halt.kind, &halt.message.args["feature"]), (HaltKind::Unsupported, &name.into()));
        }
    }
}

/// The texts are those that the real servers gave.
#[test]
fn a_foreign_key_is_named_in_its_errors() {
    let expected = [
        "Cannot add or update a child row: a foreign key constraint fails (`lab`.`t`, CONSTRAINT `t_ibfk_1` FOREIGN KEY (`a`) REFERENCES `accounts` (`id`) ON DELETE CASCADE)",
        "insert or update on table \"t\" violates foreign key constraint \"t_a_fkey\"",
    ];
    for (engine, expected) in Engine::ALL.into_iter().zip(expected) {
        let mut database = database(engine);
        send(&mut database, 0, "CREATE TABLE t (a INT REFERENCES accounts (id) ON DELETE CASCADE)");
        assert_eq!(send(&mut database, 0, "INSERT INTO t VALUES (1)").unwrap().unwrap_err().text, expected);
    }
}

#[test]
fn the_mode_of_new_sessions_can_be_lax() {
    let mut database = database(Engine::InnoDb);
    database.set_sql_mode("").unwrap();
    let lax = database.connect();
    let sql = "UPDATE accounts SET balance = 'many' WHERE id = 10";
    assert_eq!(send(&mut database, 0, sql).unwrap().unwrap_err().code, "1366");
    assert_eq!(send(&mut database, lax, sql).unwrap().unwrap().affected, 1);
    assert_eq!(database.set_sql_mode("ANSI_QUOTES").unwrap_err().kind, HaltKind::Unsupported);
}

#[test]
fn an_insert_reports_its_first_generated_id_and_its_last_key() {
    let mut database = database(Engine::InnoDb);
    send(&mut database, 0, "CREATE TABLE t (id INT AUTO_INCREMENT PRIMARY KEY, n INT UNIQUE)");
    let mut ids = |sql| send(&mut database, 0, sql).unwrap().map(|reply| (reply.insert_id, reply.last_key));
    assert_eq!(ids("INSERT INTO t VALUES (NULL, 1), (7, 2)"), Ok((Some(1), Some(7))));
    assert_eq!(ids("INSERT INTO t (n) VALUES (1) ON DUPLICATE KEY UPDATE n = 3"), Ok((None, Some(1))));
}

#[test]
fn ddl_waits_for_readers_and_holds_up_later_ones() {
    for engine in Engine::ALL {
        let mut database = database(engine);
        send(&mut database, 0, "BEGIN");
        send(&mut database, 0, "SELECT * FROM accounts");
        assert_eq!(send(&mut database, 1, "TRUNCATE accounts"), None);
        assert_eq!(send(&mut database, 2, "SELECT * FROM accounts"), None);
        assert_eq!([database.waits_for(1), database.waits_for(2)], [[0], [1]]);
        let woken = database.disconnect(0).unwrap();
        assert_eq!(woken.iter().map(|(session, _)| *session).collect::<Vec<_>>(), [1, 2]);
        assert_eq!(woken[1].1.as_ref().unwrap().rows.len(), 0);
    }
}

#[test]
fn a_probe_sees_only_committed_data_and_a_copy_is_independent() {
    let mut database = database(Engine::Postgres);
    for sql in ["BEGIN", "DELETE FROM accounts WHERE id = 10", "DROP TABLE accounts"] {
        send(&mut database, 0, sql).unwrap().unwrap();
    }
    let mut copy = database.clone();
    send(&mut copy, 0, "COMMIT");
    assert_eq!(
        database.probe("SELECT id, owner FROM accounts WHERE id < 25"),
        Ok(Datum::Text("10, ann; 20, bob".into()))
    );
    // A table that a client has dropped reads as nothing; one that never existed is the author's mistake.
    assert_eq!(copy.probe("SELECT * FROM accounts"), Ok(Datum::Nothing));
    assert_eq!(copy.probe("SELECT * FROM acounts").unwrap_err().kind, HaltKind::Setup);
}

/// The server's result depends on its plan, or the model lacks the statement on this engine alone.
#[test]
fn what_is_uncertain_on_innodb_halts() {
    for sql in [
        "SELECT * FROM accounts a FOR UPDATE OF a",
        "UPDATE accounts a, accounts b SET a.balance = 0, b.balance = a.balance WHERE a.id = 10 AND b.id = 20",
        "UPDATE accounts a, accounts b SET a.balance = 0, b.balance = 1 WHERE a.id = 10 AND b.id = 10",
    ] {
        assert_eq!(
            database(Engine::InnoDb).execute(0, sql).unwrap_err().kind,
            HaltKind::Unsupported,
            "{sql}"
        );
    }
}

#[test]
fn a_name_is_given_up_after_its_own_timeout_and_freed_with_the_connection() {
    let mut database = database(Engine::InnoDb);
    send(&mut database, 0, "SELECT GET_LOCK('stock', 0)");
    assert_eq!(send(&mut database, 1, "SELECT GET_LOCK('stock', 3)"), None);
    assert_eq!(send(&mut database, 2, "SELECT GET_LOCK('stock', 100)"), None);
    assert_eq!(database.locks(&Some).len(), 3);
    let answers = |woken: Woken| -> Vec<_> {
        woken
            .into_iter()
            .map(|(session, outcome)| (session, outcome.unwrap().rows[0][0].to_string()))
            .collect()
    };
    assert_eq!(answers(database.pass_time(60).unwrap()), [(1, "0".into())]);
    assert_eq!(answers(database.disconnect(0).unwrap()), [(2, "1".into())]);
}

#[test]
fn an_index_that_exists_is_an_error_unless_that_was_allowed_for() {
    for engine in Engine::ALL {
        let mut database = database(engine);
        let mut works = |sql| send(&mut database, 0, sql).unwrap().is_ok();
        assert!(works("CREATE UNIQUE INDEX IF NOT EXISTS one ON accounts (owner)"));
        assert!(works("CREATE UNIQUE INDEX IF NOT EXISTS one ON accounts (balance)"));
        assert!(!works("CREATE UNIQUE INDEX one ON accounts (balance)"));
        assert!(!works("INSERT INTO accounts VALUES (1, 'ann', 1)"));
        assert!(works("INSERT INTO accounts VALUES (1, 'eve', 100)"));
    }
}
