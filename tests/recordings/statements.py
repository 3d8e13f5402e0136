"""Scripted schedules for the SQL, errors and settings that random ones leave out.

A line is one step of client A, unless it starts with another letter and a colon.
`my>` and `pg>` keep a line to one engine.
"""

SCRIPTS = {
    "constraints": """
        INSERT INTO orders (account, total) VALUES (10, 5)
        INSERT INTO orders (account, total, code) VALUES (10, 5, 'a')
        INSERT INTO orders (account, total) VALUES (NULL, 5)
        INSERT INTO orders (total) VALUES (5)
        INSERT INTO orders (account, total) VALUES (10, -1)
        INSERT INTO orders (account, total) VALUES (10, 123456)
        INSERT INTO orders (account, code) VALUES (10, 'too long')
        INSERT INTO orders (account) VALUES ('x')
        INSERT INTO orders (account) VALUES (99999999999)
        INSERT INTO orders (account, total) VALUES (10)
        INSERT INTO orders (account, nope) VALUES (10, 1)
        INSERT INTO orders (account, total) VALUES (20, 1.005), (20, 2), (30, DEFAULT)
        INSERT INTO orders (account, total) VALUES (20, 1), (20, -2)
        INSERT INTO orders (account, code) VALUES (10, 'A') RETURNING id, total
        INSERT INTO orders (account) VALUES (40) RETURNING id
        UPDATE orders SET total = total - 3
        UPDATE orders SET account = NULL
        UPDATE orders SET total = 1 / 0
        SELECT * FROM orders ORDER BY id
    """,
    "derived": """
        SELECT COUNT(*), SUM(t.b) FROM (SELECT balance AS b FROM accounts WHERE id > 10) t
        SELECT id FROM accounts UNION SELECT account FROM orders ORDER BY id DESC LIMIT 3
        SELECT account FROM orders UNION ALL SELECT 5 ORDER BY 1
        SELECT id, owner FROM accounts UNION SELECT 1
        WITH s AS (SELECT account, SUM(total) AS t FROM orders GROUP BY account) \
            SELECT owner, t FROM accounts LEFT JOIN s ON account = id ORDER BY id
        SELECT id, a.owner FROM accounts a JOIN accounts b USING (id, owner) ORDER BY id
        SELECT nope FROM (SELECT id FROM accounts) t
        BEGIN
        SELECT COUNT(*) FROM (SELECT id FROM accounts WHERE id = 20 FOR UPDATE) t
        B: UPDATE accounts SET balance = 0 WHERE id = 10
        B: UPDATE accounts SET balance = 0 WHERE id = 20
        COMMIT
    """,
    "swap": """
        my> DELETE o FROM orders o JOIN accounts a ON a.id = o.account WHERE a.id = 20
        SELECT id FROM orders ORDER BY id
        my> DROP TABLE IF EXISTS orders, nope
        my> CREATE TABLE orders LIKE accounts
        my> INSERT INTO orders VALUES (1, 'eve', 5), (1, 'eve', 6)
        my> INSERT INTO orders VALUES (1, 'eve', 5)
        pg> BEGIN
        SELECT COUNT(*) FROM orders
        my> B: RENAME TABLE accounts TO old, orders TO accounts, old TO orders
        pg> B: DROP TABLE IF EXISTS nope, orders
        pg> COMMIT
        SELECT COUNT(*) FROM orders
    """,
    "joined-changes": """
        BEGIN
        my> UPDATE accounts a JOIN orders o ON o.account = a.id \
            SET a.balance = balance + o.account WHERE a.id = 10
        pg> UPDATE accounts a SET balance = balance + o.account FROM orders o \
            WHERE o.account = a.id AND a.id = 10
        B: SELECT total FROM orders WHERE id = 1 FOR UPDATE
        COMMIT
        BEGIN
        UPDATE accounts SET balance = 7 WHERE id = 20
        my> B: UPDATE accounts a, orders o SET balance = balance + o.id \
            WHERE a.id = 20 AND o.id = 3
        pg> B: UPDATE accounts a SET balance = balance + o.id \
            FROM (SELECT id FROM orders WHERE id = 3) o WHERE a.id = 20
        COMMIT
        pg> DELETE FROM accounts a USING orders o WHERE o.account = a.id AND o.id < 3
        SELECT * FROM accounts ORDER BY id
        my> ALTER TABLE accounts MODIFY balance INT NOT NULL CHECK (balance > 0)
        pg> ALTER TABLE accounts ALTER COLUMN balance SET NOT NULL
        UPDATE accounts SET balance = NULL
    """,
    "joined-update-of-both": """
        my> BEGIN
        my> UPDATE orders o JOIN accounts a ON a.id = o.account \
            SET o.code = 'x', a.balance = a.balance + o.total WHERE o.id = 3
        my> B: UPDATE accounts SET balance = 0 WHERE id = 10
        my> B: SELECT balance FROM accounts WHERE id = 20 LOCK IN SHARE MODE
        my> COMMIT
        my> UPDATE orders o, accounts a SET balance = balance + 1 WHERE a.id = o.account
        my> UPDATE accounts a, accounts b \
            SET a.balance = a.balance - 5, b.balance = b.balance + 5 \
            WHERE a.id = 30 AND b.id = 40
        my> UPDATE orders o JOIN accounts a ON a.id = o.account SET o.total = -1, a.balance = 7
        my> UPDATE orders o JOIN accounts a ON a.id = o.account SET a.nope = 1
        my> UPDATE orders o JOIN accounts a ON a.id = o.account SET id = 1
        SELECT * FROM orders ORDER BY id
    """,
    "lock-of": """
        pg> BEGIN
        pg> SELECT o.id, owner FROM orders o JOIN accounts a ON a.id = o.account \
            WHERE o.id = 3 FOR UPDATE OF o
        pg> B: UPDATE accounts SET balance = 0 WHERE id = 20
        pg> B: SELECT a.id, o.id FROM accounts a LEFT JOIN orders o ON a.id = o.account \
            WHERE a.id > 10 ORDER BY a.id FOR UPDATE OF a
        pg> B: SELECT o.id, total FROM accounts a, orders o \
            WHERE a.id = o.account AND a.id = 20 FOR SHARE OF a, o
        pg> UPDATE orders SET total = 2 WHERE id = 3
        pg> COMMIT
        pg> SELECT 1 FROM accounts a LEFT JOIN orders o ON a.id = o.account FOR UPDATE OF o
        SELECT id FROM orders ORDER BY id
    """,
    "changes-in-with": """
        pg> BEGIN
        pg> WITH o AS (UPDATE orders SET code = 'x' WHERE id = 3 AND code = 'b' \
            RETURNING account, total) \
            UPDATE accounts SET balance = balance + o.total FROM o WHERE accounts.id = o.account
        pg> B: WITH o AS (UPDATE orders SET code = 'x' WHERE id = 3 AND code = 'b' \
            RETURNING account, total) \
            UPDATE accounts SET balance = balance + o.total FROM o WHERE accounts.id = o.account
        pg> COMMIT
        pg> WITH gone AS (DELETE FROM orders WHERE account = 10 RETURNING *) \
            SELECT COUNT(*), SUM(total), (SELECT COUNT(*) FROM orders) FROM gone
        pg> WITH unread AS (UPDATE accounts SET balance = 1 WHERE id = 30) \
            SELECT balance FROM accounts WHERE id = 30
        pg> WITH a AS (UPDATE accounts SET balance = 2 WHERE id = 40 RETURNING id), \
            o AS (INSERT INTO orders (account) SELECT id FROM a RETURNING id, account) \
            SELECT * FROM o
        pg> WITH a AS (UPDATE accounts SET balance = 3 WHERE id = 40) \
            INSERT INTO orders (account, total) VALUES (10, -1)
        pg> WITH a AS (UPDATE accounts SET balance = 4 WHERE id = 10) \
            UPDATE accounts SET balance = 5 WHERE id = 10
        SELECT * FROM orders ORDER BY id
    """,
    "table-locks": """
        pg> LOCK TABLE accounts
        pg> BEGIN
        pg> LOCK TABLE accounts IN EXCLUSIVE MODE
        pg> B: SELECT COUNT(*) FROM accounts
        pg> B: BEGIN
        pg> B: LOCK accounts IN ROW SHARE MODE NOWAIT
        pg> B: ROLLBACK
        pg> B: BEGIN
        pg> B: LOCK TABLE orders, accounts IN SHARE ROW EXCLUSIVE MODE
        pg> C: SELECT id FROM accounts WHERE id = 10 FOR UPDATE
        pg> UPDATE accounts SET balance = 1 WHERE id = 10
        pg> COMMIT
        pg> B: SELECT balance FROM accounts WHERE id = 10
        pg> C: INSERT INTO accounts VALUES (50, 'eve', 5)
        pg> B: LOCK TABLE orders
        pg> SELECT COUNT(*) FROM orders
        pg> B: COMMIT
        pg> BEGIN
        pg> B: BEGIN
        pg> LOCK TABLE accounts IN SHARE MODE
        pg> B: LOCK TABLE accounts IN SHARE MODE
        pg> DELETE FROM accounts WHERE id = 20
        pg> B: DELETE FROM accounts WHERE id = 30
        pg> COMMIT
        pg> B: ROLLBACK
        pg> BEGIN
        pg> UPDATE accounts SET balance = 2 WHERE id = 40
        pg> B: BEGIN
        pg> B: SAVEPOINT s
        pg> B: LOCK TABLE accounts IN SHARE MODE
        pg> C: UPDATE accounts SET balance = 3 WHERE id = 50
        pg> UPDATE accounts SET balance = 4 WHERE id = 10
        pg> COMMIT
        pg> B: ROLLBACK TO SAVEPOINT s
        pg> B: COMMIT
        SELECT COUNT(*) FROM accounts
    """,
    "advisory-locks": """
        pg> BEGIN
        pg> SELECT pg_advisory_xact_lock(1)
        pg> B: SELECT pg_try_advisory_xact_lock(1), pg_try_advisory_xact_lock(0, 1)
        pg> B: BEGIN
        pg> B: SELECT pg_advisory_xact_lock(hashtext('x'))
        pg> B: SELECT pg_advisory_xact_lock(1)
        pg> UPDATE accounts SET balance = 1 WHERE id = 10
        pg> SELECT pg_advisory_unlock(1)
        pg> COMMIT
        pg> B: SELECT balance FROM accounts WHERE id = 10
        pg> BEGIN
        pg> SELECT pg_advisory_lock(2), pg_advisory_lock(2)
        pg> B: SELECT pg_advisory_xact_lock(2)
        pg> SELECT pg_advisory_xact_lock(hashtext('x'))
        pg> ROLLBACK
        pg> SELECT pg_advisory_unlock(2)
        pg> SELECT pg_advisory_unlock(2), pg_advisory_unlock(2)
        pg> B: COMMIT
        my> BEGIN
        my> SELECT GET_LOCK('a', 5), GET_LOCK('a', 0)
        my> B: SELECT GET_LOCK('a', 0), RELEASE_LOCK('a'), RELEASE_LOCK('b')
        my> B: SELECT GET_LOCK('b', 5)
        my> B: SELECT GET_LOCK('a', 60)
        my> UPDATE accounts SET balance = 1 WHERE id = 10
        my> SELECT GET_LOCK('b', 60)
        my> COMMIT
        my> SELECT RELEASE_LOCK('a')
        my> SELECT RELEASE_LOCK('a')
        my> B: SELECT RELEASE_LOCK('a'), RELEASE_LOCK('a'), RELEASE_LOCK('b')
    """,
    "deferrable": """
        pg> BEGIN
        pg> UPDATE accounts SET balance = 1 WHERE id = 10
        pg> B: BEGIN
        pg> B: SET TRANSACTION READ ONLY, DEFERRABLE
        pg> B: SELECT SUM(balance) FROM accounts
        pg> COMMIT
        pg> B: SET TRANSACTION NOT DEFERRABLE
        pg> B: ROLLBACK
        pg> BEGIN
        pg> SELECT SUM(balance) FROM accounts
        pg> C: UPDATE accounts SET balance = 2 WHERE id = 20
        pg> B: BEGIN
        pg> B: SET TRANSACTION READ ONLY DEFERRABLE
        pg> B: SELECT SUM(total) FROM orders
        pg> UPDATE orders SET total = 3
        pg> COMMIT
        pg> B: COMMIT
        SELECT COUNT(*) FROM accounts
    """,
    "lock-tables": """
        my> BEGIN
        my> UPDATE accounts SET balance = 1 WHERE id = 10
        my> B: LOCK TABLES accounts WRITE, orders AS o READ
        my> COMMIT
        my> SELECT COUNT(*) FROM orders
        my> SELECT balance FROM accounts WHERE id = 20
        my> C: DELETE FROM orders WHERE id = 1
        my> B: SELECT COUNT(*) FROM orders
        my> B: SELECT COUNT(*) FROM orders o
        my> B: UPDATE orders o SET total = 0
        my> B: SET autocommit = 0
        my> B: UPDATE accounts SET balance = 2 WHERE id = 20
        my> B: ROLLBACK
        my> B: UPDATE accounts SET balance = 3 WHERE id = 20
        my> B: UNLOCK TABLES
        my> B: SET autocommit = 1
        my> BEGIN
        my> UPDATE accounts SET balance = 4 WHERE id = 30
        my> UNLOCK TABLES
        my> ROLLBACK
        my> BEGIN
        my> UPDATE accounts SET balance = 5 WHERE id = 40
        my> LOCK TABLE accounts READ
        my> ROLLBACK
        my> B: SELECT balance FROM accounts WHERE id = 40 LOCK IN SHARE MODE
        my> B: SELECT balance FROM accounts WHERE id = 40 FOR UPDATE
        my> BEGIN
        my> SELECT COUNT(*) FROM orders
        my> B: LOCK TABLES orders WRITE, accounts WRITE
        my> UPDATE accounts SET balance = 6 WHERE id = 10
        my> COMMIT
        my> B: UNLOCK TABLES
        my> DO GET_LOCK('a', 0), GET_LOCK('a', 0), GET_LOCK('b', 0)
        my> B: DO GET_LOCK('b', 60)
        my> SELECT RELEASE_ALL_LOCKS()
        pg> SELECT pg_advisory_lock(1)
        pg> B: SELECT pg_advisory_lock(1)
        pg> SELECT pg_advisory_unlock_all()
    """,
    "rows-chains-and-full-joins": """
        SELECT id FROM accounts WHERE (id, owner) = (10, 'ann')
        SELECT id FROM accounts WHERE (id, balance) <> (10, 100) AND id < 30
        SELECT id FROM orders WHERE (account, code) IN ((10, 'a'), (20, 'b')) ORDER BY id
        SELECT id FROM orders WHERE (account, code) NOT IN ((10, 'a')) ORDER BY id
        BEGIN
        UPDATE accounts SET balance = 1 WHERE (id, balance) = (10, 100)
        COMMIT AND CHAIN
        UPDATE accounts SET balance = 2 WHERE id = 20
        ROLLBACK AND CHAIN
        UPDATE accounts SET balance = 3 WHERE id = 30
        ROLLBACK
        pg> COMMIT AND CHAIN
        pg> SELECT a.id, o.id FROM accounts a \
            FULL JOIN orders o ON a.id = o.account AND total > 15 ORDER BY 1, 2
        pg> SELECT id, owner, code FROM accounts FULL OUTER JOIN orders USING (id) \
            WHERE id IN (1, 10) ORDER BY id
        pg> UPDATE accounts a SET balance = 7 FROM orders o \
            WHERE a.id = o.account AND o.id = 3 RETURNING o.id, a.balance, total
        pg> WITH gone AS (DELETE FROM orders o USING accounts a \
            WHERE a.id = o.account AND o.id = 1 RETURNING owner) SELECT * FROM gone
    """,
    "queries": """
        SELECT 7 / 2, 7.0 / 3, 100.00 / 3, 1.0 / 3, 7 % 4, -2 * 1.50, 0.10 - 0.10
        SELECT 1 / 0
        SELECT AVG(balance), SUM(balance), MIN(owner), MAX(id), COUNT(*) FROM accounts
        SELECT COUNT(code), COUNT(DISTINCT account), SUM(total) FROM orders
        SELECT MAX(id), COALESCE(SUM(account), 0) FROM orders WHERE id > 9
        SELECT COALESCE(MAX(code), 'none') FROM orders
        SELECT MIN(code) FROM orders
        SELECT account, SUM(total) AS s FROM orders GROUP BY account ORDER BY s DESC
        SELECT account FROM orders GROUP BY 1 HAVING COUNT(*) > 1
        SELECT owner, total FROM accounts a JOIN orders o ON account = a.id ORDER BY 2
        SELECT a.id, COUNT(o.id) FROM accounts a LEFT JOIN orders o \
            ON o.account = a.id GROUP BY a.id ORDER BY a.id
        SELECT a.id FROM accounts a LEFT JOIN orders o ON o.account = a.id \
            WHERE o.id IS NULL ORDER BY a.id DESC
        SELECT id FROM accounts a WHERE EXISTS \
            (SELECT 1 FROM orders WHERE account = a.id) ORDER BY id
        SELECT id FROM accounts WHERE id NOT IN (SELECT account FROM orders) ORDER BY id
        SELECT id, (SELECT SUM(total) FROM orders WHERE account = a.id) \
            FROM accounts a ORDER BY id
        SELECT id FROM accounts WHERE balance = (SELECT MAX(balance) FROM accounts)
        SELECT CASE WHEN balance > 200 THEN 'rich' ELSE 'poor' END FROM accounts
        SELECT CASE id WHEN 10 THEN 1 END, NULLIF(id, 20) FROM accounts ORDER BY id
        SELECT DISTINCT account FROM orders ORDER BY account
        SELECT id FROM orders ORDER BY code, id
        SELECT id FROM accounts ORDER BY balance DESC LIMIT 2 OFFSET 1
        SELECT id FROM accounts WHERE owner LIKE '_a%' AND id NOT BETWEEN 35 AND 45
        SELECT id FROM accounts WHERE owner = 'ANN' OR id = '20'
        SELECT id FROM accounts WHERE id <> 20 AND (id < 15 OR id >= 30) ORDER BY id
        SELECT 1 = 1, NULL = NULL, 2 IN (1, NULL), NOT 1 > 2, GREATEST(1, NULL, 3)
        SELECT ROUND(2.345, 2), ABS(-3), FLOOR(2.7), UPPER('a'), CONCAT('a', 1, NULL)
        SELECT nope FROM accounts WHERE id = 0
        SELECT id FROM accounts, orders
        SELECT * FROM nope
        SELECT (SELECT id FROM accounts)
        SELECT (SELECT id, owner FROM accounts)
        SELECT id FROM accounts WHERE COUNT(*) > 1
        SELECT owner, COUNT(*) FROM accounts
        SELECT COUNT(*) FROM accounts FOR UPDATE
        SELEC 1
    """,
    "changes": """
        UPDATE accounts SET balance = balance + 1, owner = CONCAT(balance) WHERE id = 10
        SELECT id FROM accounts
        UPDATE accounts SET balance = (SELECT SUM(balance) FROM accounts) WHERE id < 25
        UPDATE accounts SET id = id + 10
        INSERT INTO orders (account, total) SELECT id, 1 FROM accounts ORDER BY id
        INSERT INTO orders (account) VALUES (10) RETURNING id
        DELETE FROM orders WHERE account IN (SELECT id FROM accounts WHERE id > 25)
        DELETE FROM orders WHERE id = 1 RETURNING code
        UPDATE accounts SET balance = 0 WHERE id = 30 RETURNING owner
        UPDATE accounts SET balance = 5 ORDER BY balance DESC, id LIMIT 1
        my> INSERT INTO orders (account, total, code) VALUES (1, 9, 'b'), (2, 9, 'z') \
            ON DUPLICATE KEY UPDATE total = total + VALUES(total)
        pg> INSERT INTO orders (account, total, code) VALUES (1, 9, 'b'), (2, 9, 'z') \
            ON CONFLICT (code) DO UPDATE SET total = orders.total + EXCLUDED.total
        pg> INSERT INTO orders (account, code) VALUES (1, 'q'), (2, 'q') \
            ON CONFLICT (code) DO UPDATE SET total = 1
        pg> INSERT INTO orders (account) VALUES (1) ON CONFLICT (account) DO NOTHING
        pg> INSERT INTO orders (account, code) VALUES (1, 'b') \
            ON CONFLICT (code) DO UPDATE SET total = total + 1
        SELECT * FROM orders ORDER BY id
    """,
    "counter-survives-rollback": """
        BEGIN
        INSERT INTO orders (account) VALUES (10) RETURNING id
        B: INSERT INTO orders (account) VALUES (20) RETURNING id
        ROLLBACK
        INSERT INTO orders (account) VALUES (10) RETURNING id
        INSERT INTO orders (id, account) VALUES (50, 10)
        INSERT INTO orders (account) VALUES (10) RETURNING id
    """,
    "second-begin": """
        BEGIN
        UPDATE accounts SET balance = 0 WHERE id = 10
        BEGIN
        UPDATE accounts SET balance = 0 WHERE id = 20
        ROLLBACK
    """,
    "failed-check-then-commit": """
        BEGIN
        UPDATE accounts SET balance = 0 WHERE id = 10
        UPDATE orders SET total = total - 15
        B: UPDATE accounts SET balance = 1 WHERE id = 10
        SELECT total FROM orders ORDER BY id
        COMMIT
    """,
    "autocommit-off": """
        my> SET autocommit = 0
        UPDATE accounts SET balance = 0 WHERE id = 10
        ROLLBACK
        UPDATE accounts SET balance = 0 WHERE id = 20
        B: UPDATE accounts SET balance = 1 WHERE id = 20
        my> SET autocommit = 1
        ROLLBACK
    """,
    "level-of-one-transaction": """
        SET TRANSACTION ISOLATION LEVEL REPEATABLE READ
        BEGIN
        SELECT balance FROM accounts WHERE id = 10
        B: UPDATE accounts SET balance = 1 WHERE id = 10
        SELECT balance FROM accounts WHERE id = 10
        SET TRANSACTION ISOLATION LEVEL READ UNCOMMITTED
        ROLLBACK
        BEGIN
        SET TRANSACTION ISOLATION LEVEL REPEATABLE READ
        SELECT balance FROM accounts WHERE id = 20
        B: UPDATE accounts SET balance = 2 WHERE id = 20
        SELECT balance FROM accounts WHERE id = 20
        COMMIT
    """,
    "snapshot-starts-at-first-read": """
        BEGIN
        my> C: START TRANSACTION WITH CONSISTENT SNAPSHOT
        pg> C: BEGIN ISOLATION LEVEL REPEATABLE READ
        C: SELECT 1
        B: UPDATE accounts SET balance = 1 WHERE id = 10
        SELECT balance FROM accounts WHERE id = 10
        C: SELECT balance FROM accounts WHERE id = 10
        COMMIT
        C: COMMIT
    """,
    "read-only": """
        START TRANSACTION READ ONLY
        SELECT balance FROM accounts WHERE id = 10
        UPDATE accounts SET balance = 0
        SELECT balance FROM accounts WHERE id = 10 FOR UPDATE
        COMMIT
        UPDATE accounts SET balance = 0 WHERE id = 10
    """,
    "savepoints": """
        SAVEPOINT a
        ROLLBACK TO SAVEPOINT a
        BEGIN
        UPDATE accounts SET balance = 1 WHERE id = 10
        SAVEPOINT a
        UPDATE accounts SET balance = 2 WHERE id = 10
        SAVEPOINT a
        UPDATE accounts SET balance = 3 WHERE id = 10
        RELEASE SAVEPOINT a
        ROLLBACK TO a
        SELECT balance FROM accounts WHERE id = 10
        COMMIT
    """,
    "ddl-in-transaction": """
        BEGIN
        UPDATE accounts SET balance = 1 WHERE id = 10
        CREATE TEMPORARY TABLE notes (n INT)
        ROLLBACK
        BEGIN
        UPDATE accounts SET balance = 2 WHERE id = 20
        ALTER TABLE orders ADD COLUMN note VARCHAR(5) DEFAULT 'x'
        UPDATE accounts SET balance = 3 WHERE id = 30
        ROLLBACK
        SELECT * FROM orders ORDER BY id
        CREATE TABLE accounts (id INT)
        CREATE UNIQUE INDEX one_each ON orders (account)
        DROP TABLE nope
        BEGIN
        DROP TABLE orders
        ROLLBACK
        SELECT COUNT(*) FROM orders
    """,
    "locking-join": """
        BEGIN
        SELECT o.id, balance FROM orders o JOIN accounts a ON a.id = o.account \
            WHERE o.id = 3 FOR UPDATE
        B: UPDATE accounts SET balance = 1 WHERE id = 10
        B: UPDATE accounts SET balance = 1 WHERE id = 20
        COMMIT
    """,
    "insert-select-locks": """
        BEGIN
        INSERT INTO orders (account) SELECT id FROM accounts WHERE balance > 350
        B: UPDATE accounts SET balance = 1 WHERE id = 10
        COMMIT
    """,
    "conditional-insert": """
        BEGIN
        B: BEGIN
        INSERT INTO accounts SELECT 50, 'eve', 1 WHERE NOT EXISTS \
            (SELECT 1 FROM accounts WHERE owner = 'eve')
        B: INSERT INTO accounts SELECT 60, 'eve', 1 WHERE NOT EXISTS \
            (SELECT 1 FROM accounts WHERE owner = 'eve')
        COMMIT
        B: COMMIT
    """,
    "subquery-in-update": """
        BEGIN
        B: BEGIN
        UPDATE accounts SET balance = balance - 250 WHERE id = 10 \
            AND (SELECT SUM(balance) FROM accounts WHERE id < 25) >= 250
        B: UPDATE accounts SET balance = balance - 250 WHERE id = 20 \
            AND (SELECT SUM(balance) FROM accounts WHERE id < 25) >= 250
        COMMIT
        B: COMMIT
    """,
    "subqueries-meet-a-writer": """
        BEGIN
        UPDATE orders SET total = 1 WHERE id = 1
        B: UPDATE accounts SET balance = (SELECT total FROM orders WHERE id = 1) \
            WHERE id = 10
        C: UPDATE accounts SET balance = 0 WHERE id = 20 \
            AND (SELECT SUM(total) FROM orders) > 60
        D: DELETE FROM accounts WHERE id = 30 AND (SELECT SUM(total) FROM orders) > 60
        E: INSERT INTO accounts VALUES (50, 'eve', (SELECT SUM(total) FROM orders))
        F: INSERT INTO accounts SELECT 60, 'fay', total FROM orders WHERE id = 1
        G: SELECT id FROM accounts WHERE id = 40 \
            AND (SELECT SUM(total) FROM orders) > 60 FOR UPDATE
        COMMIT
    """,
    "next-number": """
        BEGIN
        B: BEGIN
        my> SELECT MAX(id) FROM accounts FOR UPDATE
        pg> SELECT id FROM accounts ORDER BY id DESC LIMIT 1 FOR UPDATE
        C: UPDATE accounts SET balance = 1 WHERE id = 30
        B: SELECT id FROM accounts ORDER BY id DESC LIMIT 1 FOR UPDATE
        INSERT INTO accounts VALUES (41, 'eve', 1)
        COMMIT
        B: COMMIT
    """,
    "queue": """
        BEGIN
        B: BEGIN
        SELECT id FROM orders WHERE total > 0 ORDER BY id LIMIT 1 FOR UPDATE SKIP LOCKED
        B: SELECT id FROM orders ORDER BY id LIMIT 1 FOR UPDATE SKIP LOCKED
        C: SELECT id FROM orders WHERE total > 0 ORDER BY id LIMIT 1 FOR UPDATE
        UPDATE orders SET total = 0 WHERE id = 1
        COMMIT
        B: SELECT id FROM orders WHERE id = 3 FOR UPDATE NOWAIT
        B: COMMIT
    """,
}


def setup(engine: str) -> list[str]:
    counter = "INT AUTO_INCREMENT" if engine == "innodb" else "SERIAL"
    return [
        "CREATE TABLE accounts (id INT PRIMARY KEY, owner VARCHAR(20), balance INT)",
        (
            f"CREATE TABLE orders (id {counter} PRIMARY KEY, account INT NOT NULL,"
            " total DECIMAL(6, 2) DEFAULT 1 CHECK (total >= 0), code VARCHAR(3) UNIQUE)"
        ),
        (
            "INSERT INTO accounts VALUES"
            " (10, 'ann', 100), (20, 'bob', 200), (30, 'cat', 300), (40, 'dan', 400)"
        ),
        (
            "INSERT INTO orders (account, total, code) VALUES"
            " (10, 20.5, 'a'), (10, 10, NULL), (20, 40.25, 'b')"
        ),
    ]


def scripts(texts: dict[str, str], engine: str) -> dict[str, list[tuple[str, str]]]:
    own, foreign = ("my> ", "pg> ") if engine == "innodb" else ("pg> ", "my> ")

    def step(line: str) -> tuple[str, str]:
        line = " ".join(line.removeprefix(own).split())
        return (line[0], line[3:]) if line[1] == ":" else ("A", line)

    return {
        name: [
            step(line)
            for line in map(str.strip, text.strip().splitlines())
            if not line.startswith(foreign)
        ]
        for name, text in texts.items()
    }
