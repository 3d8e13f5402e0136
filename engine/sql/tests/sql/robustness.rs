//! No text and no schedule makes the model panic or hang.

use crate::{ENGINES, Stage, exploration::STATEMENTS};
use proptest::{prelude::*, sample::select, test_runner::RngSeed};
use txlab_explore::world::HaltKind;
use txlab_sql::Isolation;

const MORE: [&str; 37] = [
    "BEGIN;",
    "BEGIN;",
    "COMMIT;",
    "SAVEPOINT s;",
    "ROLLBACK TO s;",
    "SET autocommit = 0;",
    "SET TRANSACTION ISOLATION LEVEL SERIALIZABLE;",
    "SLEEP 30;",
    "CREATE TABLE orders (id INT PRIMARY KEY, account INT REFERENCES accounts (id) ON DELETE CASCADE ON UPDATE SET NULL);",
    "ALTER TABLE accounts ADD FOREIGN KEY (balance) REFERENCES accounts (id) INITIALLY DEFERRED NOT VALID;",
    "INSERT INTO orders VALUES (1, 10), (2, 20);",
    "DROP TABLE orders;",
    "DROP TEMPORARY TABLE accounts;",
    "ALTER TABLE accounts DROP COLUMN owner;",
    "ALTER TABLE accounts DROP PRIMARY KEY;",
    "CREATE UNIQUE INDEX ON accounts (lower(owner)) WHERE balance > 0;",
    "CREATE VIEW v AS SELECT * FROM accounts;",
    "SELECT *, LAG(id) OVER (ORDER BY balance) FROM v NATURAL JOIN accounts;",
    "REPLACE INTO accounts (id, balance) VALUES (10, 1), (25, 2);",
    "MERGE INTO accounts a USING accounts b ON a.id = b.id + 10 WHEN MATCHED THEN DELETE WHEN NOT MATCHED THEN INSERT VALUES (b.id + 1);",
    "WITH RECURSIVE n (i) AS (SELECT 1 UNION SELECT i % 3 + 1 FROM n) SELECT LPAD('я', i, 'ю'), NOW() + INTERVAL '1' DAY FROM n;",
    "SET sql_mode = '', foreign_key_checks = 0, @a = 1;",
    "SELECT id FROM accounts FOR KEY SHARE;",
    "TRUNCATE accounts;",
    "DROP TABLE accounts;",
    "CREATE TABLE accounts (id SERIAL, owner TEXT UNIQUE, balance DECIMAL(5, 2));",
    "CREATE TEMPORARY TABLE accounts (id INT, balance INT);",
    "CREATE UNIQUE INDEX i ON accounts (balance, owner);",
    "ALTER TABLE accounts ADD n INT DEFAULT 1;",
    "ALTER TABLE accounts RENAME TO old;",
    "SELECT a.*, MAX(b.id) FROM accounts a LEFT JOIN accounts b ON b.balance = a.id GROUP BY 1 ORDER BY 2 DESC LIMIT 1;",
    "SELECT id FROM accounts WHERE balance IN (100, 200) ORDER BY balance DESC FOR UPDATE SKIP LOCKED;",
    "INSERT INTO accounts (id, balance) SELECT id + 1, balance FROM accounts WHERE id < 25;",
    "INSERT INTO accounts (id) VALUES (10), (25) ON CONFLICT (id) DO UPDATE SET balance = 1 RETURNING *;",
    "INSERT INTO accounts (id) VALUES (10), (25) ON DUPLICATE KEY UPDATE id = id + 1;",
    "DELETE FROM accounts WHERE id = (SELECT MIN(id) FROM accounts) AND owner LIKE 'я%' OR 1 / 0.0 > -9223372036854775807;",
    "TRY CALL answer(a = 'я'); CATCH 1 THEN RETRY 1; CATCH IF :error_code THEN RAISE; END IF; END TRY;",
];

fn statement() -> impl Strategy<Value = &'static str> {
    prop_oneof![select(&STATEMENTS[..]), select(&MORE[..])]
}

/// A statement with a stretch cut out and a piece of another put in.
fn mangled() -> impl Strategy<Value = String> {
    (statement(), statement(), 0..90usize, 0..12usize, 0..60usize, 0..14usize).prop_map(
        |(text, other, at, cut, from, length)| {
            text.chars()
                .take(at)
                .chain(other.chars().skip(from).take(length))
                .chain(text.chars().skip(at + cut))
                .collect()
        },
    )
}

proptest! {
    #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(2), failure_persistence: None, ..ProptestConfig::default() })]

    #[test]
    fn consoles_survive_anything(
        typed in prop::collection::vec((0..3usize, prop_oneof![6 => statement().prop_map(String::from), 1 => mangled()], 0..12u8), 1..40),
        engine in select(&ENGINES[..]),
        level in select(&Isolation::ALL[..]),
    ) {
        let (mut scripts, mut moves) = ([String::new(), String::new(), String::new()], String::new());
        for (client, text, luck) in &typed {
            scripts[*client] += &format!("{text}\n");
            moves += &format!("{}{} ", ["A", "B", "C"][*client], if *luck == 0 { "!" } else { "" });
        }
        let stage = Stage::new(engine, &scripts.each_ref().map(String::as_str)).with("isolation", level.name());
        let trace = stage.answer("SELECT :a").consoles().trace(&moves);
        prop_assert!(trace.halt.is_none_or(|halt| halt.kind == HaltKind::Unsupported));
    }
}

#[test]
fn huge_input_is_refused() {
    let cases = [
        format!("SELECT {}1", "(".repeat(50_000)),
        format!("SELECT 1{}", " + 1".repeat(50_000)),
        format!("SELECT {}1", "NOT ".repeat(50_000)),
        format!("SELECT {}1", "(SELECT ".repeat(50_000)),
        format!("SELECT 1{}", " BETWEEN 1 AND 2".repeat(60)),
        format!("SELECT {}1{}", "CASE ".repeat(40), " WHEN 1 THEN 1 WHEN 2 THEN 2 END".repeat(40)),
        format!(
            "SELECT 1 FROM accounts WHERE (id, 1{}) IN ({}(1, 1))",
            " + 1".repeat(30),
            "(1, 1), ".repeat(5_000)
        ),
        "IF 1 THEN ".repeat(50_000),
        " ".repeat(2 << 20),
        format!(
            "SELECT COUNT(*) FROM accounts{}",
            (0..11).map(|n| format!(", accounts a{n}")).collect::<String>()
        ),
        "SET :a = 'a'; WHILE 1 DO SET :a = :a || :a; END WHILE;".to_owned(),
    ];
    for text in cases {
        let halt = Stage::new("innodb", &[&text]).try_run("").err().unwrap();
        assert!(matches!(halt.kind, HaltKind::Unsupported | HaltKind::Budget), "{halt:?}");
    }
}
