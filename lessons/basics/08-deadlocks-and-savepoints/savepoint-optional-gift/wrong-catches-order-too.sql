TRY
    BEGIN;
    SAVEPOINT gift;
    TRY
        INSERT INTO orders VALUES (:order_id, :customer);
        SAVEPOINT gift;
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
