//! Definitions as the servers' own tools print them. The two files are that output for one small schema.

use txlab_explore::world::Datum;
use txlab_sql::{Database, Engine};

#[test]
fn pasted_definitions_keep_their_defaults_keys_and_checks() {
    let pasted = [include_str!("show-create-table.sql"), include_str!("pg-dump.sql")];
    let refused = [
        ("INSERT INTO accounts (email) VALUES ('anna')", ["1062", "23505"]),
        ("INSERT INTO accounts (email) VALUES ('ANNA')", ["1062", "23505"]),
        ("UPDATE accounts SET balance = -1", ["4025", "23514"]),
        ("UPDATE accounts SET state = 'lost'", ["1265", "23514"]),
        ("UPDATE accounts SET profile = '{'", ["4025", "22P02"]),
        ("UPDATE orders SET account_id = 9", ["1452", "23503"]),
        ("UPDATE orders SET weight = 0", ["4025", "23514"]),
    ];
    for (engine, schema) in Engine::ALL.into_iter().zip(pasted) {
        let mut database = Database::new(engine, engine.default_isolation(), schema).unwrap();
        database.prepare("INSERT INTO accounts (email) VALUES ('anna'); INSERT INTO orders (account_id, weight) VALUES (1, 1.5)").unwrap();
        let joined = "SELECT a.id, balance, state, created, o.id, total FROM accounts a JOIN orders o ON account_id = a.id";
        assert_eq!(
            database.probe(joined),
            Ok(Datum::Text("1, 0.00, new, 2025-01-01 09:00:00, 100, 3.00".into()))
        );
        let session = database.connect();
        for (sql, codes) in refused {
            let error = database.execute(session, sql).unwrap().outcome.unwrap().unwrap_err();
            assert_eq!(error.code, codes[engine as usize], "{sql}");
        }
        database.execute(session, "DELETE FROM accounts").unwrap();
        assert_eq!(database.probe("SELECT id FROM orders"), Ok(Datum::Nothing));
    }
}
