-- Sorts and groups in every step, before a right answer, so that every scenario is explored.
SET :n = 0;
WHILE :n < 20 DO
    SELECT DISTINCT g % 1000, RANK() OVER (ORDER BY g * 7919 % 10007), SUM(g) OVER (PARTITION BY g % 7 ORDER BY -g)
    FROM generate_series(1, 300) g, products GROUP BY g ORDER BY 2;
    SET :n = :n + 1;
END WHILE;
TRY
    BEGIN;
    INSERT INTO orders VALUES (:order_id, :customer);
    SAVEPOINT gift;
    TRY
        UPDATE products SET stock = stock - 1 WHERE id = 2;
        INSERT INTO gifts VALUES (:customer);
    CATCH duplicate THEN
        ROLLBACK TO SAVEPOINT gift;
    END TRY;
    COMMIT;
CATCH
    ROLLBACK;
    RAISE;
END TRY;
