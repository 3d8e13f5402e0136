-- The dearest functions in every row, before a right answer, so that every scenario is explored.
SET :n = 0;
WHILE :n < 9 DO
    SELECT MAX(to_char(now() + g * interval '1 month 1 day', 'DD.MM.YYYY')), SUM(g / 7.123456789 / 3.987654321)
    FROM generate_series(1, 200) g, products;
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
