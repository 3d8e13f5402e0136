-- Everyday statements, right and wrong. everyday.py describes the format.

SELECT id FROM accounts WHERE id = ANY (SELECT account_id FROM orders) ORDER BY 1
SELECT id FROM accounts WHERE balance >= ALL (SELECT amount FROM orders) ORDER BY 1
SELECT id FROM accounts ORDER BY id FETCH FIRST 1 ROW ONLY
SELECT id FROM accounts WHERE (balance > 0) IS TRUE ORDER BY id
SELECT id FROM accounts WHERE (owner = 'x') IS NOT TRUE ORDER BY id
SELECT a.id FROM accounts a RIGHT JOIN orders o ON o.account_id = a.id ORDER BY 1
SELECT ALL id FROM accounts ORDER BY id
SELECT DATE '2024-01-01' < DATE '2024-01-02'
SELECT CURRENT_DATE > '2000-01-01'
SELECT TRIM(owner), LENGTH(owner), SUBSTRING(owner, 1, 2) FROM accounts WHERE id = 1
SELECT SIGN(balance), POWER(2, 3) > 1 FROM accounts WHERE id = 1
SELECT id, ROW_NUMBER() OVER (ORDER BY id) FROM accounts
ALTER TABLE accounts DROP COLUMN owner
ALTER TABLE orders ADD FOREIGN KEY (account_id) REFERENCES accounts (id)
CREATE TABLE t AS SELECT * FROM accounts
CREATE VIEW v AS SELECT * FROM accounts
CREATE TABLE t (id INT PRIMARY KEY, doc JSON)
my> INSERT INTO accounts VALUE (4, 'x', 1)
my> UPDATE IGNORE accounts SET id = 2 WHERE id = 1
my> UPDATE LOW_PRIORITY accounts SET balance = 2 WHERE id = 1
my> UPDATE accounts SET balance = LAST_INSERT_ID(balance + 1) WHERE id = 1;; SELECT LAST_INSERT_ID()
my> DELETE FROM o USING orders o JOIN accounts a ON a.id = o.account_id WHERE a.id = 2
my> SET @x = 5;; SELECT @x
my> SELECT balance INTO @b FROM accounts WHERE id = 1
my> SELECT @b := balance FROM accounts WHERE id = 1
my> SELECT id FROM accounts WHERE owner <=> NULL
my> SELECT id FROM accounts FORCE INDEX (PRIMARY) WHERE id = 1 FOR UPDATE
my> SELECT SQL_NO_CACHE id FROM accounts WHERE id = 1
my> SELECT id FROM accounts WHERE id = 1 FOR UPDATE WAIT 5
my> SELECT GROUP_CONCAT(id) FROM orders
my> SELECT NOW() - INTERVAL 1 DAY < NOW()
my> SET autocommit = 1, innodb_lock_wait_timeout = 5
my> SET innodb_lock_wait_timeout = 2 + 3
my> SET STATEMENT innodb_lock_wait_timeout = 1 FOR SELECT 1
my> ALTER TABLE orders MODIFY amount INT UNSIGNED NOT NULL
my> CREATE UNIQUE INDEX u USING BTREE ON orders (amount)
my> CREATE INDEX i ON orders (amount);; DROP INDEX i ON orders
my> CREATE TABLE t (id INT PRIMARY KEY, s VARCHAR(5) COLLATE utf8mb4_unicode_ci)
my> CREATE TABLE t (id INT PRIMARY KEY, s TIMESTAMP DEFAULT CURRENT_TIMESTAMP ON UPDATE CURRENT_TIMESTAMP)
my> CREATE TABLE t (id INT PRIMARY KEY COMMENT 'x', s TINYINT(1), b BLOB, KEY k (s) USING BTREE) COMMENT='y'
my> CREATE TABLE t (id INT PRIMARY KEY) ENGINE=MyISAM;; BEGIN;; INSERT INTO t VALUES (1);; ROLLBACK;; SELECT * FROM t
pg> SELECT id FROM accounts WHERE owner IS DISTINCT FROM 'Anna' ORDER BY id
pg> SELECT id FROM accounts ORDER BY owner NULLS FIRST
pg> SELECT id FROM accounts WHERE id = ANY ('{1,2}') ORDER BY id
pg> SELECT count(*) FILTER (WHERE amount > 5) FROM orders
pg> SELECT DISTINCT ON (account_id) id FROM orders ORDER BY account_id, id
pg> SELECT id FROM accounts WHERE id = 1 FOR KEY SHARE
pg> SELECT id FROM public.accounts WHERE id = 1
pg> SELECT * FROM (VALUES (1), (2)) AS v (id)
pg> SELECT bool_or(balance > 0) FROM accounts
pg> SELECT now() - interval '1 day' < now()
pg> SELECT pg_sleep(0)
pg> SELECT txid_current() > 0
pg> WITH l AS MATERIALIZED (SELECT id FROM accounts ORDER BY id FOR UPDATE) SELECT count(*) FROM l
pg> UPDATE accounts SET (owner, balance) = ('x', 1) WHERE id = 1
pg> UPDATE accounts a SET balance = a.balance + v.d FROM (VALUES (1, -5), (2, 5)) AS v (id, d) WHERE a.id = v.id
pg> INSERT INTO accounts VALUES (1, 'x', 1) ON CONFLICT ON CONSTRAINT accounts_pkey DO NOTHING
pg> MERGE INTO accounts a USING orders o ON a.id = o.id WHEN MATCHED THEN UPDATE SET balance = o.amount
pg> BEGIN;; SET LOCAL statement_timeout = '1s';; COMMIT
pg> BEGIN;; SET CONSTRAINTS ALL DEFERRED;; COMMIT
pg> SET lock_timeout TO DEFAULT;; RESET lock_timeout
pg> CREATE UNIQUE INDEX CONCURRENTLY u ON orders (amount)
pg> ALTER TABLE orders ADD CONSTRAINT c CHECK (amount > 0) NOT VALID
pg> CREATE TABLE t (id INT GENERATED ALWAYS AS IDENTITY PRIMARY KEY)
pg> CREATE TABLE t (key text PRIMARY KEY, value text)
pg> CREATE TABLE t (id bigserial PRIMARY KEY, s character varying(10), at timestamp without time zone)
pg> CREATE SEQUENCE s;; SELECT nextval('s')

-- Expressions
SELECT id FROM accounts WHERE id <> ALL (SELECT account_id FROM orders) OR balance < SOME (SELECT amount FROM orders) ORDER BY 1
SELECT id, (owner = 'Anna') IS FALSE, (owner = 'Anna') IS UNKNOWN, (balance > 60) IS NOT FALSE FROM accounts ORDER BY id
SELECT id FROM orders WHERE (account_id, amount) IN ((1, 20), (2, 5)) AND (id, amount) > (1, 99) ORDER BY id
SELECT id FROM orders WHERE (account_id, amount) IN (SELECT account_id, MAX(amount) FROM orders GROUP BY account_id) ORDER BY id
SELECT 'a_b' LIKE 'a!_b' ESCAPE '!', 'axb' LIKE 'a!_b' ESCAPE '!', 'abcabd' LIKE '%abd', 'x' NOT LIKE '_%_'
SELECT ROUND(1234.567, -2), ROUND(1234.567, 1), ROUND(-2.5), FLOOR(-1.5), CEIL(1.2), ABS(-3), SIGN(-0.5), SQRT(49), 1e3, 6 & 3, 6 | 3
my> SELECT 7 DIV 2, 7 MOD 4, TRUNCATE(1.279, 2), 1 XOR 1, !0, 1 && 0, 'a' 'b', ISNULL(NULL), NULL <=> NULL
pg> SELECT div(7, 2), trunc(1.279, 2), trunc(-1.9), 2 ^ 10, round(5, 2), 1 NOTNULL, E'a\tb', $$it's$$, NULL IS NOT DISTINCT FROM NULL
SELECT LEFT('привет', 2), RIGHT('привет', 2), LENGTH('привет'), CHAR_LENGTH('привет'), OCTET_LENGTH('привет'), REVERSE('abc'), REPEAT('ab', 3), REPLACE('a-b-c', '-', '+')
SELECT LPAD('7', 3, '0'), RPAD('abc', 2, 'x'), RPAD('a', 4, 'xy'), CONCAT_WS('-', 'a', NULL, 3), POSITION('n' IN 'Anna'), LTRIM('  a '), RTRIM(' a  ')
SELECT SUBSTRING('abcdef' FROM 2 FOR 3), SUBSTRING('abcdef', 4), SUBSTRING('abcdef', 0, 2), SUBSTRING('abcdef', -2, 4), SUBSTR('abc', 9), LEFT('abc', -1), RIGHT('abc', -1)
SELECT TRIM(LEADING '0' FROM '00120'), TRIM(TRAILING 'x' FROM 'xaxx'), TRIM(BOTH 'ab' FROM 'abbaab'), TRIM(NULL)
my> SELECT LOCATE('N', 'Anna'), LOCATE('n', 'Anna', 3), INSTR('Anna', 'x'), FIELD('b', 'a', 'B'), FIND_IN_SET(2, '1,2,3'), MID('abc', 2, 1), UCASE('a')
my> SELECT id FROM accounts ORDER BY FIELD(id, 2, 3, 1)
pg> SELECT strpos('Anna', 'n'), split_part('a,b,c', ',', 2), split_part('a', ',', 3), btrim('xxaxx', 'x'), 'abc'::varchar(2), '12'::int + 1, 1.5::int, int '5'
my> SELECT CAST('12abc' AS SIGNED), CAST(1.5 AS UNSIGNED), CAST('abc' AS CHAR(2)), CONVERT('3.14159', DECIMAL(4, 2)), CAST('x' AS DATE), CAST(5 AS SIGNED INTEGER)
pg> SELECT 'x'::int;; SELECT 'x'::date;; SELECT '2024-02-30'::date;; SELECT 99999::smallint
pg> SELECT id FROM accounts WHERE id <> ALL (ARRAY[1, 2]) OR owner LIKE ANY (ARRAY['A%', 'z%']) OR id = ANY ('{}'::int[]) ORDER BY id
pg> SELECT id FROM accounts WHERE balance > ALL (ARRAY[10, 60]::int[]) AND id = ANY (ARRAY[1])

-- Dates
SELECT EXTRACT(YEAR FROM DATE '2024-03-05'), EXTRACT(MONTH FROM TIMESTAMP '2024-03-05 10:20:30'), EXTRACT(MINUTE FROM TIMESTAMP '2024-03-05 10:20:30')
SELECT DATE '2024-01-31' + INTERVAL '1' MONTH, TIMESTAMP '2024-03-01 00:10:00' - INTERVAL '15' MINUTE, DATE '2024-01-01' = TIMESTAMP '2024-01-01 00:00:00'
my> SELECT DATE_ADD('2024-02-28', INTERVAL 2 DAY), DATE_SUB('2024-01-01', INTERVAL 1 HOUR), DATEDIFF('2024-03-01', '2024-02-01 10:00:00'), TIMESTAMPDIFF(HOUR, '2024-01-01', '2024-01-02 03:59:00')
my> SELECT DATE_FORMAT('2024-03-05 01:02:03', '%d.%m.%Y %H:%i:%s'), YEAR('2024-03-05'), DAY('2024-03-05'), DATE('2024-03-05 10:00:00'), ADDDATE('2024-12-31', 1), CURDATE() <= NOW()
pg> SELECT DATE '2024-02-28' + 2, DATE '2024-03-01' - DATE '2024-02-01', date_trunc('month', TIMESTAMP '2024-03-05 10:20:30'), to_char(DATE '2024-03-05', 'DD.MM.YYYY')
pg> SELECT TIMESTAMP '2024-01-01 00:00' + 3 * interval '1 hour 30 minutes', DATE '2024-01-01' - '2 days'::interval, extract(epoch FROM TIMESTAMP '1970-01-02 00:00:00')::int
my> CREATE TABLE t (id INT PRIMARY KEY, d DATE, at DATETIME, KEY (at));; INSERT INTO t VALUES (1, '2024-3-5 10:00:00', '2024-03-05'), (2, NULL, '2024-03-05T10:30');; SELECT * FROM t WHERE at >= '2024-03-05' AND at <= '2024-03-05';; INSERT INTO t VALUES (3, '2024-02-30', NULL);; INSERT INTO t VALUES (3, 'soon', NULL)
pg> CREATE TABLE t (id INT PRIMARY KEY, d DATE UNIQUE, at TIMESTAMP);; INSERT INTO t VALUES (1, '2024-3-5 10:00:00', '2024-03-05'), (2, NULL, '2024-03-05T10:30');; SELECT * FROM t WHERE d < TIMESTAMP '2024-03-05 01:00';; INSERT INTO t VALUES (3, '2024-02-30', NULL)

-- Queries
SELECT * FROM orders o RIGHT OUTER JOIN accounts a ON a.id = o.account_id ORDER BY a.id, o.id
SELECT id FROM accounts EXCEPT SELECT account_id FROM orders
SELECT id FROM accounts INTERSECT SELECT account_id FROM orders ORDER BY 1 DESC
SELECT 1 UNION SELECT 1 UNION ALL SELECT 1 UNION ALL SELECT 2 ORDER BY 1
(SELECT id FROM accounts ORDER BY id DESC LIMIT 1) UNION ALL (SELECT id FROM orders ORDER BY id LIMIT 1) ORDER BY 1
(SELECT id FROM accounts WHERE id = 2)
VALUES (1, 'a'), (2, 'b')
WITH s (who, total) AS (SELECT account_id, SUM(amount) FROM orders GROUP BY 1) SELECT * FROM s ORDER BY who
SELECT * FROM (WITH s AS (SELECT 1 AS a) SELECT a + 1 AS b FROM s) t
INSERT INTO accounts WITH s AS (SELECT 9 AS a) SELECT a, 'x', 0 FROM s
SELECT id FROM accounts ORDER BY id OFFSET 1 ROW FETCH NEXT 1 ROWS ONLY
pg> SELECT id FROM accounts ORDER BY owner DESC NULLS LAST OFFSET 1 LIMIT ALL
pg> SELECT id FROM accounts ORDER BY id FOR UPDATE OFFSET 1 LIMIT 1
pg> TABLE orders
pg> SELECT EXISTS (SELECT FROM orders WHERE amount > 10), public.accounts.id FROM public.accounts WHERE id = 1
pg> SELECT g, g * 2 FROM generate_series(1, 7, 3) g;; SELECT generate_series(3, 1, -1), 'a';; SELECT x FROM generate_series(1, 2) AS t (x)
pg> SELECT string_agg(amount::text, ', ' ORDER BY amount DESC), bool_and(amount > 5), sum(amount) FILTER (WHERE account_id = 1) FROM orders
my> SELECT account_id, GROUP_CONCAT(amount ORDER BY amount DESC SEPARATOR '; '), GROUP_CONCAT(DISTINCT account_id, 'x') FROM orders GROUP BY account_id
my> SELECT STRAIGHT_JOIN a.id FROM accounts a USE INDEX (PRIMARY) STRAIGHT_JOIN orders o IGNORE INDEX (PRIMARY) ON o.id = a.id ORDER BY 1;; SELECT id FROM accounts FORCE INDEX (nope)
SELECT id, RANK() OVER (ORDER BY account_id), DENSE_RANK() OVER (ORDER BY account_id), SUM(amount) OVER (ORDER BY account_id), COUNT(*) OVER () FROM orders ORDER BY id
SELECT id, LAG(amount) OVER (PARTITION BY account_id ORDER BY id), LEAD(amount, 2) OVER (ORDER BY id), SUM(amount) OVER (ORDER BY id ROWS UNBOUNDED PRECEDING), FIRST_VALUE(amount) OVER (ORDER BY amount DESC) FROM orders ORDER BY id
SELECT id FROM (SELECT id, ROW_NUMBER() OVER (PARTITION BY account_id ORDER BY amount DESC) AS n FROM orders) t WHERE n = 1 ORDER BY id
SELECT account_id, RANK() OVER (ORDER BY SUM(amount)) FROM orders GROUP BY account_id ORDER BY 1 LIMIT 1
SELECT id FROM orders WHERE ROW_NUMBER() OVER (ORDER BY id) = 1

-- Changes
my> REPLACE INTO accounts VALUES (1, 'x', 1), (4, 'y', 2);; REPLACE accounts SET id = 2, owner = 'boris', balance = 50;; REPLACE INTO accounts SELECT id + 2, 'z', amount FROM orders
my> CREATE TABLE t (id INT AUTO_INCREMENT PRIMARY KEY, code INT UNIQUE, n INT);; INSERT INTO t VALUES (1, 1, 0), (2, 2, 0);; REPLACE INTO t VALUES (1, 2, 5);; REPLACE INTO t (code, n) VALUES (2, 6);; SELECT * FROM t
my> DELETE o FROM accounts a JOIN orders o ON a.id = o.account_id WHERE a.id = 1;; DELETE LOW_PRIORITY QUICK FROM accounts WHERE id = 3;; SELECT * FROM orders
my> INSERT IGNORE INTO accounts VALUES (4, 'a name that is much too long', 'x'), (NULL, 'n', 99999999999), (1, 'd', 0)
my> UPDATE IGNORE accounts SET id = id + 1 ORDER BY id
my> INSERT INTO accounts SELECT id, 'x', amount FROM orders o ON DUPLICATE KEY UPDATE balance = balance + VALUES(balance)
pg> MERGE INTO accounts a USING (VALUES (1, 5), (2, -50), (7, 1)) v (id, d) ON a.id = v.id WHEN MATCHED AND a.balance + v.d = 0 THEN DELETE WHEN MATCHED THEN UPDATE SET balance = balance + d WHEN NOT MATCHED THEN INSERT (id, balance) VALUES (v.id, d)
pg> MERGE INTO accounts a USING orders o ON a.id = o.account_id WHEN MATCHED THEN UPDATE SET balance = amount
pg> INSERT INTO accounts VALUES (1, 'x', 1) ON CONFLICT ON CONSTRAINT nope DO NOTHING
pg> INSERT INTO accounts AS a VALUES (1, 'x', 1) ON CONFLICT (id) DO UPDATE SET (owner, balance) = (excluded.owner, a.balance + 1) RETURNING *
pg> UPDATE ONLY accounts SET balance = DEFAULT WHERE id = 1;; DELETE FROM ONLY accounts WHERE id = 2
pg> PREPARE p (int, int) AS UPDATE accounts SET balance = $2 WHERE id = $1 RETURNING balance;; EXECUTE p (1, 7);; DEALLOCATE p;; EXECUTE p (1, 8)

-- MariaDB outside strict mode
my> CREATE TABLE t (id INT PRIMARY KEY, s VARCHAR(3) NOT NULL, n TINYINT NOT NULL, u INT UNSIGNED, d DECIMAL(4, 2), day DATE NOT NULL, e ENUM('a', 'b'));; SET sql_mode = '';; INSERT INTO t (id) VALUES (1);; INSERT INTO t VALUES (2, 'abcdef', 300, -5, 123.456, 'never', 'c');; INSERT INTO t VALUES (3, 12345, '12abc', 'many', '-1000', '2024-02-30', 'B');; SELECT * FROM t
my> CREATE TABLE t (id INT PRIMARY KEY, n INT NOT NULL DEFAULT 5, s TEXT NOT NULL);; SET sql_mode = '';; INSERT INTO t VALUES (1, NULL, 'a');; INSERT INTO t VALUES (1, NULL, NULL), (2, 1 / 0, 'b');; INSERT INTO t SELECT 3, NULL, NULL;; INSERT INTO t VALUES (4, 4, 'd');; UPDATE t SET n = NULL, s = NULL WHERE id = 4;; INSERT INTO t VALUES (1, 1, 'a') ON DUPLICATE KEY UPDATE n = NULL;; SELECT * FROM t
my> SELECT @@sql_mode;; SET SESSION sql_mode = 'NO_ENGINE_SUBSTITUTION,strict_all_tables';; SELECT @@sql_mode;; UPDATE accounts SET balance = 1 / 0 WHERE id = 1;; UPDATE accounts SET balance = '12abc';; SET sql_mode = DEFAULT;; UPDATE accounts SET balance = 1 / 0
my> SET sql_mode = '';; ALTER TABLE accounts MODIFY owner VARCHAR(2) NOT NULL

-- Foreign keys
ALTER TABLE orders ADD CONSTRAINT fk FOREIGN KEY (account_id) REFERENCES accounts (id);; INSERT INTO orders VALUES (4, 9, 0);; INSERT INTO orders VALUES (4, NULL, 0);; UPDATE orders SET account_id = 9;; DELETE FROM accounts WHERE id = 1;; DELETE FROM accounts WHERE id = 3;; UPDATE accounts SET id = 7 WHERE id = 2;; TRUNCATE accounts;; DROP TABLE accounts;; ALTER TABLE orders DROP CONSTRAINT fk;; DELETE FROM accounts WHERE id = 1
ALTER TABLE orders ADD FOREIGN KEY (account_id) REFERENCES accounts (id) ON DELETE CASCADE ON UPDATE CASCADE;; UPDATE accounts SET id = 7 WHERE id = 2;; DELETE FROM accounts WHERE id = 1;; SELECT * FROM orders
ALTER TABLE orders ADD FOREIGN KEY (account_id) REFERENCES accounts (id) ON DELETE SET NULL;; DELETE FROM accounts WHERE id = 1;; SELECT * FROM orders ORDER BY id
ALTER TABLE orders ADD FOREIGN KEY (amount) REFERENCES accounts (id);; ALTER TABLE orders ADD FOREIGN KEY (amount) REFERENCES accounts (balance);; CREATE TABLE t (a INT REFERENCES nope (id))
CREATE TABLE t (id INT PRIMARY KEY, boss INT REFERENCES t (id) ON DELETE CASCADE);; INSERT INTO t VALUES (1, 1), (2, 1), (3, 2), (4, NULL);; INSERT INTO t VALUES (5, 6), (6, NULL);; DELETE FROM t WHERE id = 2;; SELECT * FROM t ORDER BY id;; DELETE FROM t WHERE id = 1;; SELECT * FROM t ORDER BY id
CREATE TABLE p (a INT, b VARCHAR(5), PRIMARY KEY (a, b));; CREATE TABLE c (a INT, b VARCHAR(9), FOREIGN KEY (a, b) REFERENCES p (a, b));; INSERT INTO p VALUES (1, 'x');; INSERT INTO c VALUES (1, 'x'), (2, NULL);; INSERT INTO c VALUES (1, 'X');; INSERT INTO c VALUES (1, 'y');; ALTER TABLE p RENAME TO q;; DELETE FROM q;; DROP TABLE c, q
my> ALTER TABLE orders ADD FOREIGN KEY (account_id) REFERENCES accounts (id);; INSERT IGNORE INTO orders VALUES (4, 9, 0), (5, 3, 0);; REPLACE INTO accounts VALUES (1, 'x', 0);; DROP INDEX account_id ON orders;; SET foreign_key_checks = 0;; DELETE FROM accounts WHERE id = 1;; SET foreign_key_checks = 1;; ALTER TABLE orders DROP FOREIGN KEY orders_ibfk_1;; SELECT * FROM orders
my> CREATE TABLE t (a BIGINT, FOREIGN KEY (a) REFERENCES accounts (id));; CREATE TABLE t (a INT NOT NULL, FOREIGN KEY (a) REFERENCES accounts (id) ON DELETE SET NULL)
pg> ALTER TABLE orders ADD FOREIGN KEY (amount) REFERENCES accounts NOT VALID;; INSERT INTO orders VALUES (4, 1, 9);; ALTER TABLE orders VALIDATE CONSTRAINT orders_amount_fkey;; TRUNCATE accounts CASCADE;; SELECT count(*) FROM orders
pg> CREATE TABLE p (id INT PRIMARY KEY);; CREATE TABLE c (p INT REFERENCES p DEFERRABLE);; BEGIN;; SET CONSTRAINTS c_p_fkey DEFERRED;; INSERT INTO c VALUES (1);; COMMIT;; SELECT * FROM c;; DROP TABLE p CASCADE;; INSERT INTO c VALUES (1)

-- Definitions
ALTER TABLE accounts RENAME COLUMN owner TO name;; ALTER TABLE accounts ALTER COLUMN balance SET DEFAULT 7;; INSERT INTO accounts (id, name) VALUES (4, 'x');; ALTER TABLE accounts DROP COLUMN nope;; ALTER TABLE accounts DROP COLUMN IF EXISTS nope, ADD COLUMN IF NOT EXISTS name INT
my> ALTER TABLE accounts CHANGE owner name VARCHAR(5) NULL AFTER balance, ADD n INT NOT NULL DEFAULT 3 AFTER id, ALGORITHM=COPY;; ALTER TABLE accounts MODIFY name VARCHAR(2);; ALTER TABLE accounts MODIFY name VARCHAR(9) NOT NULL
my> CREATE TABLE t (a INT, b INT);; INSERT INTO t VALUES (2, 0), (1, 0);; ALTER TABLE t ADD PRIMARY KEY (b);; ALTER TABLE t ADD PRIMARY KEY (a), MODIFY a INT AUTO_INCREMENT;; INSERT INTO t (b) VALUES (5);; ALTER TABLE t AUTO_INCREMENT = 50;; INSERT INTO t (b) VALUES (6);; SELECT * FROM t
my> ALTER TABLE orders DROP PRIMARY KEY, ADD UNIQUE KEY u (amount), ADD (x INT, y INT);; INSERT INTO orders (id, amount) VALUES (1, 1);; ALTER TABLE orders DROP INDEX u, DROP KEY nope;; SELECT * FROM orders
pg> ALTER TABLE accounts ALTER balance TYPE numeric(6, 2), ALTER owner SET NOT NULL;; ALTER TABLE accounts ALTER COLUMN balance SET DATA TYPE numeric(6, 2), ALTER owner DROP NOT NULL;; ALTER TABLE accounts DROP CONSTRAINT accounts_pkey;; INSERT INTO accounts VALUES (4, 'x', 1.005)
pg> CREATE INDEX i ON orders USING btree (amount DESC NULLS LAST) INCLUDE (id);; DROP INDEX i;; DROP INDEX i;; DROP INDEX IF EXISTS i;; BEGIN;; CREATE INDEX CONCURRENTLY ON orders (amount);; ROLLBACK
pg> CREATE UNIQUE INDEX ON accounts (lower(owner));; INSERT INTO accounts VALUES (4, 'ANNA', 0);; INSERT INTO accounts VALUES (4, 'ANNA', 0) ON CONFLICT (lower(owner)) DO UPDATE SET balance = 1 RETURNING *;; ALTER TABLE accounts ADD n INT DEFAULT 2;; UPDATE accounts SET owner = 'Boris' WHERE id = 3
pg> CREATE UNIQUE INDEX ON orders (account_id) WHERE amount > 10;; INSERT INTO orders VALUES (4, 1, 3);; INSERT INTO orders VALUES (5, 1, 30);; INSERT INTO orders VALUES (5, 1, 30) ON CONFLICT (account_id) WHERE amount > 10 DO NOTHING;; INSERT INTO orders VALUES (5, 1, 30) ON CONFLICT (account_id) DO NOTHING
CREATE TABLE t (a INT, b INT GENERATED ALWAYS AS (a * 2) STORED);; INSERT INTO t (a) VALUES (1);; INSERT INTO t VALUES (2, DEFAULT), (3, DEFAULT);; INSERT INTO t VALUES (4, 8);; UPDATE t SET a = 9 WHERE b = 4;; SELECT * FROM t ORDER BY a
CREATE TEMPORARY TABLE t AS SELECT account_id, SUM(amount) AS total, 'x' AS tag FROM orders GROUP BY account_id;; INSERT INTO t VALUES (9, 9, 'y');; SELECT * FROM t ORDER BY 1
CREATE VIEW v AS SELECT a.owner, SUM(o.amount) AS total FROM accounts a JOIN orders o ON o.account_id = a.id GROUP BY a.owner;; SELECT * FROM v WHERE total > 5;; CREATE OR REPLACE VIEW w (n) AS SELECT COUNT(*) FROM orders;; DELETE FROM orders WHERE id = 1;; SELECT n FROM w;; DROP VIEW v;; SELECT * FROM v
pg> CREATE VIEW v AS SELECT * FROM orders;; DROP TABLE orders
my> CREATE TEMPORARY TABLE t LIKE accounts;; INSERT INTO t VALUES (1, 'a', 0), (1, 'b', 0);; CREATE TABLE IF NOT EXISTS u SELECT id FROM orders;; SELECT * FROM u
pg> CREATE TABLE t (LIKE accounts INCLUDING ALL);; INSERT INTO t VALUES (1), (1);; CREATE TABLE u (LIKE accounts);; INSERT INTO u VALUES (1), (1);; CREATE TABLE e ();; CREATE UNLOGGED TABLE w (a INT) WITH (fillfactor = 70)
pg> CREATE TABLE t (id INT GENERATED ALWAYS AS IDENTITY (START WITH 10), n INT);; INSERT INTO t VALUES (1, 1);; INSERT INTO t OVERRIDING SYSTEM VALUE VALUES (1, 1);; INSERT INTO t (n) VALUES (2) RETURNING id;; SELECT currval('t_id_seq'), lastval()
pg> CREATE TABLE t (id SERIAL);; SELECT currval('t_id_seq');; SELECT setval(pg_get_serial_sequence('t', 'id'), 40);; INSERT INTO t DEFAULT VALUES RETURNING id;; TRUNCATE t, orders RESTART IDENTITY;; INSERT INTO t DEFAULT VALUES RETURNING id;; ALTER SEQUENCE t_id_seq RESTART WITH 7;; SELECT nextval('t_id_seq')
pg> CREATE SEQUENCE s START 5 INCREMENT BY 5;; BEGIN;; SELECT nextval('s');; ROLLBACK;; SELECT nextval('s'), currval('s');; DROP SEQUENCE s;; SELECT nextval('s')
my> CREATE SEQUENCE s START WITH 5 INCREMENT BY 5;; SELECT NEXTVAL(s), NEXT VALUE FOR s, LASTVAL(s)
my> CREATE TABLE t (s ENUM('new', 'paid') NOT NULL, doc JSON);; INSERT INTO t VALUES ('PAID', '{"a": 1}');; INSERT INTO t (doc) VALUES (NULL);; INSERT INTO t VALUES ('lost', NULL);; INSERT INTO t VALUES ('new', '{');; SELECT * FROM t
my> CREATE TABLE t (id INT PRIMARY KEY, n INT, at DATETIME DEFAULT '2001-01-01 00:00:00' ON UPDATE CURRENT_TIMESTAMP);; INSERT INTO t (id, n) VALUES (1, 0), (2, 0);; UPDATE t SET n = id - 1;; SELECT id, at > '2002-01-01' FROM t

-- Sessions
my> SET @a = 1, @b := @a + 1;; SELECT @a, @b, @nothing;; SET @c = (SELECT MAX(balance) FROM accounts);; UPDATE accounts SET balance = @c + @A WHERE id = 3;; SELECT id, owner INTO @i, @o FROM accounts WHERE id = 9;; SELECT id FROM accounts INTO @i
my> SET @n = 0;; SELECT @n := @n + 1, id FROM accounts ORDER BY id;; SET @was = @@autocommit;; SET autocommit = OFF;; SET @@session.autocommit = @was;; SELECT @@autocommit, @n
my> SET NAMES utf8mb4 COLLATE utf8mb4_unicode_ci;; SET SESSION lock_wait_timeout = 3, innodb_lock_wait_timeout = DEFAULT;; SELECT @@lock_wait_timeout, @@innodb_lock_wait_timeout, IS_FREE_LOCK('a'), SLEEP(0);; SET lock_timeout = 1
my> START TRANSACTION READ ONLY, WITH CONSISTENT SNAPSHOT;; DELETE FROM orders;; COMMIT AND NO CHAIN NO RELEASE
pg> SET statement_timeout = 90000;; BEGIN;; SET LOCAL lock_timeout = '1.5s';; SELECT set_config('statement_timeout', '2min', true);; SELECT current_setting('lock_timeout'), current_setting('statement_timeout');; COMMIT;; SHOW lock_timeout;; SHOW statement_timeout;; RESET ALL;; SHOW statement_timeout
pg> SET statement_timeout = '50ms';; SELECT pg_sleep(1);; SET lock_timeout = 'soon';; SET default_transaction_read_only = on;; DELETE FROM orders
pg> ANALYZE accounts;; VACUUM ANALYZE;; BEGIN;; VACUUM orders;; ROLLBACK;; COMMENT ON TABLE orders IS 'x'

-- What the servers refuse as bad syntax
SELEC 1;; SELECT id FORM accounts;; SELECT id, FROM accounts;; UPDATE accounts balance = 1;; UPDATE accounts SET balance = WHERE id = 1;; DELETE accounts WHERE id = 1;; CREATE TABEL t (a INT);; INSERT INTO accounts VALUES 4, 'x', 1;; SELECT (1;; SELECT id FROM accounts WHERE;; SELECT id FROM accounts ORDER id
my> SELECT 1::int;; SELECT id FROM accounts WHERE owner IS DISTINCT FROM 'a';; SELECT id FROM accounts FOR KEY SHARE;; CREATE TABLE t (key INT);; SELECT id FROM accounts ORDER BY id NULLS FIRST
pg> REPLACE INTO accounts VALUES (1, 'x', 1);; INSERT INTO accounts VALUE (4, 'x', 1);; SELECT 7 DIV 2;; LOCK TABLE accounts IN WRITE MODE

-- A wider sweep
SELECT a.owner, COUNT(o.id) AS n FROM accounts a LEFT JOIN orders o ON o.account_id = a.id GROUP BY a.id, a.owner HAVING COUNT(o.id) > 0 ORDER BY n DESC
SELECT * FROM accounts NATURAL JOIN orders ORDER BY id
SELECT * FROM accounts JOIN orders USING (id) ORDER BY id
SELECT a.id FROM accounts a JOIN orders o USING (id) JOIN orders p USING (id) ORDER BY 1
SELECT id, CASE WHEN balance >= 100 THEN 'rich' WHEN balance > 0 THEN 'ok' END AS kind FROM accounts ORDER BY kind, id
SELECT COUNT(1), COUNT(owner), COUNT(DISTINCT balance), ROUND(AVG(balance), 2) FROM accounts
SELECT id FROM accounts a WHERE NOT EXISTS (SELECT * FROM orders o WHERE o.account_id = a.id)
SELECT id, (SELECT COALESCE(SUM(amount), 0) FROM orders WHERE account_id = accounts.id) FROM accounts ORDER BY 2, 1
SELECT id FROM accounts WHERE balance NOT BETWEEN 1 AND 60 AND id NOT IN (7, 8) ORDER BY id DESC
SELECT account_id, SUM(amount) FROM orders GROUP BY account_id ORDER BY SUM(amount) DESC LIMIT 1
WITH RECURSIVE n AS (SELECT 1 AS i UNION ALL SELECT i + 1 FROM n WHERE i < 3) SELECT i FROM n
SELECT id, NTILE(2) OVER (ORDER BY id) FROM orders
SELECT id, SUM(amount) OVER w FROM orders WINDOW w AS (PARTITION BY account_id) ORDER BY id
SELECT id, AVG(amount) OVER (PARTITION BY account_id) FROM orders ORDER BY id
SELECT ASCII('a'), LOWER('ÄБ')
SELECT 10 / 4, 10 % 4, 10.0 / 4, -7 / 2
SELECT CAST(balance AS DECIMAL(10, 2)) / 3 FROM accounts WHERE id = 1
SELECT NULLIF(balance, 0), GREATEST(balance, 10), LEAST(balance, 10) FROM accounts ORDER BY id
SELECT id AS "key", owner AS name, balance value FROM accounts WHERE id = 1
SELECT o.* FROM (accounts a JOIN orders o ON o.account_id = a.id) WHERE a.id = 2
SELECT a.id, b.id FROM accounts a CROSS JOIN accounts b WHERE a.id < b.id ORDER BY 1, 2
SELECT id FROM accounts WHERE owner LIKE 'a%' OR owner IS NULL ORDER BY id
SELECT CURRENT_TIMESTAMP > '2000-01-01', CURRENT_DATE - INTERVAL '1' DAY < CURRENT_DATE
SELECT 1 FROM accounts WHERE id = 1 FOR UPDATE SKIP LOCKED
UPDATE accounts SET balance = CASE id WHEN 1 THEN balance - 5 WHEN 2 THEN balance + 5 END WHERE id IN (1, 2)
UPDATE accounts SET balance = (SELECT SUM(amount) FROM orders WHERE account_id = accounts.id) WHERE EXISTS (SELECT 1 FROM orders WHERE account_id = accounts.id)
DELETE FROM accounts WHERE id NOT IN (SELECT account_id FROM orders) RETURNING id
INSERT INTO accounts (id, balance) SELECT MAX(id) + 1, 0 FROM accounts
INSERT INTO accounts (id) SELECT 9 WHERE NOT EXISTS (SELECT 1 FROM accounts WHERE id = 9)
CREATE TABLE t (id SMALLINT NOT NULL, price NUMERIC(8, 2) DEFAULT 0.0, ok BOOLEAN DEFAULT FALSE, note CHAR(3), CONSTRAINT pk PRIMARY KEY (id), CONSTRAINT uq UNIQUE (note));; INSERT INTO t (id, note) VALUES (1, 'abc');; SELECT * FROM t
CREATE TABLE t (id INT, at TIME, ratio REAL);; INSERT INTO t VALUES (1, '10:30', 0.5);; SELECT * FROM t
CREATE TABLE t (id UUID PRIMARY KEY);; INSERT INTO t VALUES ('a0eebc99-9c0b-4ef8-bb6d-6bb9bd380a11');; SELECT * FROM t
ALTER TABLE accounts ADD CONSTRAINT uq UNIQUE (owner), ADD CHECK (balance >= 0);; UPDATE accounts SET balance = -1
ALTER TABLE accounts ADD COLUMN version INT NOT NULL DEFAULT 1;; UPDATE accounts SET version = version + 1 WHERE id = 1 AND version = 1
ALTER TABLE IF EXISTS orders RENAME TO sales;; SELECT COUNT(*) FROM sales
DROP TABLE IF EXISTS nope CASCADE;; TRUNCATE TABLE orders
BEGIN WORK;; SAVEPOINT a;; DELETE FROM orders;; ROLLBACK WORK TO a;; RELEASE SAVEPOINT a;; COMMIT WORK;; SELECT COUNT(*) FROM orders
my> SELECT IF(balance > 0, 'y', 'n'), IFNULL(owner, '-') FROM accounts ORDER BY id LIMIT 1, 2
my> SELECT id FROM accounts WHERE owner REGEXP '^a'
my> SELECT id FROM accounts WHERE BINARY owner = 'anna'
my> SELECT SUBSTRING_INDEX('a,b,c', ',', 2), STRCMP('a', 'b')
my> SELECT FROM_UNIXTIME(0) < NOW(), UNIX_TIMESTAMP() > 0
my> SELECT DAYOFWEEK('2024-03-05'), LAST_DAY('2024-02-05')
my> SELECT RAND() < 2
my> SELECT LENGTH(UUID())
my> SELECT DATABASE()
my> UPDATE accounts SET balance = 0 WHERE id < 3;; SELECT ROW_COUNT()
my> SELECT SQL_CALC_FOUND_ROWS id FROM accounts LIMIT 1;; SELECT FOUND_ROWS()
my> UPDATE accounts a JOIN (SELECT account_id, SUM(amount) s FROM orders GROUP BY account_id) t ON t.account_id = a.id SET a.balance = a.balance - t.s
my> DELETE FROM orders ORDER BY amount DESC LIMIT 1;; SELECT * FROM orders
my> DELETE a FROM accounts a LEFT JOIN orders o ON o.account_id = a.id WHERE o.id IS NULL
my> INSERT INTO accounts SET id = 4, owner = "dan" ON DUPLICATE KEY UPDATE id = id
my> INSERT INTO accounts VALUES (1, 'x', 5) ON DUPLICATE KEY UPDATE balance = balance + VALUE(balance), id = LAST_INSERT_ID(id);; SELECT LAST_INSERT_ID()
my> SELECT `a`.`id` FROM `accounts` AS `a` WHERE `a`.`balance` > 0 ORDER BY NULL LIMIT 1 LOCK IN SHARE MODE NOWAIT
my> SET SESSION tx_isolation = 'SERIALIZABLE';; SELECT @@tx_isolation
my> SET time_zone = '+00:00'
my> SHOW TABLES
my> SHOW VARIABLES LIKE 'autocommit'
my> PREPARE s FROM 'SELECT owner FROM accounts WHERE id = ?';; SET @i = 1;; EXECUTE s USING @i
my> CREATE TABLE t (ID int(18) not null auto_increment, ACTIVE char(1) not null default 'Y', NAME varchar(255), PRIMARY KEY (ID), INDEX ix (NAME(50)))
my> CREATE OR REPLACE TABLE orders (a INT)
my> ALTER TABLE orders ADD INDEX (account_id), ADD KEY k (amount), ENGINE=InnoDB
my> ALTER TABLE orders RENAME sales;; RENAME TABLE sales TO orders
my> LOCK TABLES accounts WRITE, orders READ;; UPDATE accounts SET balance = 0;; UNLOCK TABLES
pg> SELECT owner || ': ' || balance::text FROM accounts WHERE owner ILIKE 'a%'
pg> SELECT id FROM accounts WHERE owner ~ '^A'
pg> SELECT format('%s has %s', owner, balance) FROM accounts WHERE id = 1
pg> SELECT initcap('anna')
pg> SELECT random() < 2
pg> SELECT gen_random_uuid() IS NOT NULL
pg> SELECT now()::date = current_date, extract(dow FROM DATE '2024-03-05')
pg> SELECT a.id, o.amount FROM accounts a, LATERAL (SELECT amount FROM orders WHERE account_id = a.id ORDER BY amount DESC LIMIT 1) o ORDER BY 1
pg> SELECT a.id, o.id FROM accounts a FULL OUTER JOIN orders o ON o.account_id = a.id ORDER BY 1, 2
pg> SELECT id INTO t FROM accounts
pg> UPDATE orders SET amount = 0 WHERE id = (SELECT id FROM orders ORDER BY id LIMIT 1 FOR UPDATE SKIP LOCKED) RETURNING *
pg> UPDATE accounts SET (owner, balance) = (SELECT 'x', 1) WHERE id = 1
pg> WITH gone AS (DELETE FROM orders WHERE amount < 15 RETURNING *) SELECT sum(amount) FROM gone
pg> DELETE FROM orders o USING accounts a WHERE a.id = o.account_id AND a.owner = 'boris' RETURNING o.id
pg> INSERT INTO orders SELECT g, 1, g FROM generate_series(10, 12) AS g
pg> START TRANSACTION ISOLATION LEVEL REPEATABLE READ, READ ONLY;; SHOW transaction_read_only;; END
pg> SET SESSION CHARACTERISTICS AS TRANSACTION ISOLATION LEVEL SERIALIZABLE;; SHOW default_transaction_isolation
pg> SET TIME ZONE 'UTC'
pg> BEGIN;; CREATE TEMP TABLE t (a INT) ON COMMIT DROP;; COMMIT
pg> ALTER TABLE orders ALTER COLUMN amount TYPE bigint USING amount::bigint
pg> CREATE TYPE mood AS ENUM ('a', 'b')
pg> SELECT pg_advisory_xact_lock(hashtext('a')), pg_try_advisory_xact_lock(1, 2)
my> SELECT 'ab12' REGEXP '^[a-z]+[0-9]{2}$', 'AB' RLIKE '^[^a-z]', 'a.b' REGEXP 'a\\.c|b$', 'color' NOT REGEXP 'colou?r', '' REGEXP 'a*', 'x-' REGEXP '^[x-]{1,}$'
pg> SELECT 'ab12' ~ '^[a-z]+\d{2}$', 'AB' ~ '^[^a-z]', 'AB' ~* '^ab$', 'a.b' ~ 'a\.c|^b', 'aaa' ~ '^a{1,2}$'
my> ALTER TABLE orders ADD FOREIGN KEY (account_id) REFERENCES accounts (id);; DELETE IGNORE FROM accounts
my> CREATE TABLE t (d DECIMAL(5, 2) UNSIGNED, s TEXT, FULLTEXT KEY f (s));; INSERT INTO t VALUES (-1, 'a')
pg> CREATE TYPE public.mood AS ENUM ('sad', 'ok');; CREATE TABLE t (m public.mood DEFAULT 'ok'::public.mood, tags text[]);; INSERT INTO t (m) VALUES (DEFAULT), ('sad');; INSERT INTO t VALUES ('OK');; SELECT m FROM t WHERE m = 'ok'
SELECT id, SUM(amount) OVER (ORDER BY id ROWS BETWEEN 1 PRECEDING AND CURRENT ROW), MAX(amount) OVER (ORDER BY id ROWS BETWEEN CURRENT ROW AND UNBOUNDED FOLLOWING) FROM orders ORDER BY id
SELECT id FROM accounts WHERE (id, owner) NOT IN (SELECT id, 'boris' FROM orders) ORDER BY id
my> SELECT WEEKDAY('2024-01-02'), QUARTER('2024-05-02'), 'a' = 'A' COLLATE utf8mb4_general_ci, COUNT(DISTINCT account_id, amount > 7) FROM orders;; ALTER TABLE accounts CONVERT TO CHARACTER SET utf8mb4
my> CREATE TABLE t (s VARCHAR(9), UNIQUE KEY u (s(2)));; INSERT INTO t VALUES ('abc'), ('acc');; INSERT INTO t VALUES ('ABd');; INSERT INTO t VALUES ('abe') ON DUPLICATE KEY UPDATE s = 'zz';; ALTER TABLE t DROP INDEX u;; INSERT INTO t VALUES ('acd');; SELECT * FROM t ORDER BY s
pg> SELECT (TIMESTAMP '2024-01-01 10:00' AT TIME ZONE 'UTC')::date
BEGIN;; DELETE FROM orders;; CREATE TEMPORARY TABLE t AS SELECT id FROM accounts;; INSERT INTO t VALUES (9);; ROLLBACK;; SELECT * FROM t;; SELECT COUNT(*) FROM orders
my> CREATE TEMPORARY TABLE t (a INT);; BEGIN;; INSERT INTO t VALUES (1);; SAVEPOINT s;; DROP TEMPORARY TABLE t;; ROLLBACK TO s;; SELECT * FROM t;; ROLLBACK;; SELECT * FROM t
pg> SELECT id FROM accounts ORDER BY id LIMIT 3 / 2.0
my> SELECT id FROM accounts ORDER BY 2.5, id
