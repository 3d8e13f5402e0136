-- Stays just within the limits in each run, so that the explorer goes on copying a large table.
CREATE TEMPORARY TABLE t AS
SELECT a.id FROM customers a, customers b, customers c, customers d, customers e;
SET :n = 0;
WHILE :n < 12 DO
    INSERT INTO t VALUES (:n);
    SET :n = :n + 1;
END WHILE;
