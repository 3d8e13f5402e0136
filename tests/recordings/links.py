"""Scripted schedules for foreign keys, timeouts and the order of lock queues.

They are written as those of statements.py are.
"""

SCRIPTS = {
    "child-then-parent": """
        CREATE TABLE orders (id INT PRIMARY KEY, \
            account INT REFERENCES accounts (id))
        BEGIN
        B: BEGIN
        INSERT INTO orders VALUES (1, 10)
        B: INSERT INTO orders VALUES (2, 10)
        UPDATE accounts SET balance = balance - 10 WHERE id = 10
        B: UPDATE accounts SET balance = balance - 20 WHERE id = 10
        COMMIT
        B: COMMIT
        SELECT * FROM orders ORDER BY id
    """,
    "child-then-parent-for-update": """
        CREATE TABLE orders (id INT PRIMARY KEY, \
            account INT REFERENCES accounts (id))
        BEGIN
        B: BEGIN
        INSERT INTO orders VALUES (1, 10)
        B: INSERT INTO orders VALUES (2, 10)
        SELECT balance FROM accounts WHERE id = 10 FOR UPDATE
        B: SELECT balance FROM accounts WHERE id = 10 FOR UPDATE
        COMMIT
        B: COMMIT
    """,
    "parent-then-child": """
        CREATE TABLE orders (id INT PRIMARY KEY, \
            account INT REFERENCES accounts (id))
        BEGIN
        B: BEGIN
        UPDATE accounts SET balance = balance - 10 WHERE id = 10
        B: UPDATE accounts SET balance = balance - 20 WHERE id = 10
        INSERT INTO orders VALUES (1, 10)
        C: INSERT INTO orders VALUES (3, 10)
        B: INSERT INTO orders VALUES (2, 10)
        COMMIT
        B: COMMIT
    """,
    "delete-against-insert": """
        CREATE TABLE orders (id INT PRIMARY KEY, \
            account INT REFERENCES accounts (id))
        BEGIN
        INSERT INTO orders VALUES (1, 10)
        B: DELETE FROM accounts WHERE id = 10
        COMMIT
        BEGIN
        DELETE FROM accounts WHERE id = 20
        B: INSERT INTO orders VALUES (2, 20)
        COMMIT
        BEGIN
        INSERT INTO accounts VALUES (50, 'eve', 0)
        B: INSERT INTO orders VALUES (3, 50)
        COMMIT
    """,
    "cascade-after-snapshot": """
        CREATE TABLE orders (id INT PRIMARY KEY, \
            account INT REFERENCES accounts (id) ON DELETE CASCADE)
        BEGIN
        SELECT COUNT(*) FROM orders
        B: INSERT INTO orders VALUES (1, 10)
        DELETE FROM accounts WHERE id = 10
        COMMIT
        SELECT * FROM orders
    """,
    "deferred": """
        pg> CREATE TABLE orders (id INT PRIMARY KEY, \
            account INT REFERENCES accounts (id) INITIALLY DEFERRED)
        pg> BEGIN
        pg> INSERT INTO orders VALUES (1, 50)
        pg> INSERT INTO accounts VALUES (50, 'eve', 0)
        pg> COMMIT
        pg> BEGIN
        pg> INSERT INTO orders VALUES (2, 20)
        pg> B: BEGIN
        pg> B: DELETE FROM accounts WHERE id = 20
        pg> COMMIT
        pg> B: COMMIT
        pg> SELECT * FROM orders
        pg> BEGIN
        pg> INSERT INTO orders VALUES (3, 60)
        pg> SET CONSTRAINTS ALL IMMEDIATE
        pg> ROLLBACK
        pg> INSERT INTO orders VALUES (3, 60)
    """,
    "key-share": """
        pg> BEGIN
        pg> SELECT balance FROM accounts WHERE id = 10 FOR KEY SHARE
        pg> B: UPDATE accounts SET balance = 1 WHERE id = 10
        pg> SELECT balance FROM accounts WHERE id = 10 FOR KEY SHARE
        pg> B: SELECT balance FROM accounts WHERE id = 10 FOR NO KEY UPDATE NOWAIT
        pg> B: SELECT balance FROM accounts WHERE id = 10 FOR UPDATE NOWAIT
        pg> B: UPDATE accounts SET id = 11 WHERE id = 10
        pg> COMMIT
    """,
    "replace": """
        my> BEGIN
        my> REPLACE INTO accounts VALUES (10, 'ann', 1), (15, 'eve', 2)
        my> B: INSERT INTO accounts VALUES (5, 'fay', 3)
        my> B: REPLACE INTO accounts VALUES (15, 'gus', 4)
        my> C: SELECT balance FROM accounts WHERE id = 10 LOCK IN SHARE MODE
        my> COMMIT
    """,
    "timeouts": """
        START TRANSACTION
        UPDATE accounts SET balance = 1 WHERE id = 10
        my> B: SET innodb_lock_wait_timeout = 1
        pg> B: SET lock_timeout = '1s'
        B: BEGIN
        B: UPDATE accounts SET balance = 2 WHERE id = 20
        B: UPDATE accounts SET balance = 2 WHERE id = 10
        B: COMMIT
        pg> B: SET statement_timeout = '30ms'
        pg> B: DELETE FROM accounts WHERE id = 10
        my> B: SELECT id FROM accounts WHERE id = 10 FOR UPDATE WAIT 1
        B: SELECT balance FROM accounts WHERE id = 20
    """,
    "queue-order": """
        pg> CREATE TABLE orders (id INT)
        pg> BEGIN
        pg> B: BEGIN
        pg> C: BEGIN
        pg> SELECT COUNT(*) FROM accounts
        pg> B: LOCK TABLE orders
        pg> C: LOCK TABLE accounts
        pg> B: SELECT COUNT(*) FROM accounts
        pg> SELECT COUNT(*) FROM orders
        pg> B: COMMIT
        pg> COMMIT
        pg> C: COMMIT
    """,
    "shared-advisory": """
        pg> BEGIN
        pg> SELECT pg_advisory_xact_lock_shared(1)
        pg> B: SELECT pg_try_advisory_lock_shared(1), pg_try_advisory_lock(1)
        pg> C: SELECT pg_advisory_lock(1)
        pg> B: SELECT pg_advisory_unlock(1), pg_advisory_unlock_shared(1)
        pg> COMMIT
    """,
    "myisam": """
        my> CREATE TABLE orders (id INT PRIMARY KEY, code INT UNIQUE) ENGINE=MyISAM
        my> BEGIN
        my> INSERT INTO orders VALUES (1, 1), (2, 2), (3, 2), (4, 4)
        my> SELECT * FROM orders WHERE id = 1 FOR UPDATE
        my> B: UPDATE orders SET code = 7 WHERE id = 1
        my> SELECT * FROM orders ORDER BY id
        my> ROLLBACK
        my> SELECT * FROM orders ORDER BY id
    """,
}
