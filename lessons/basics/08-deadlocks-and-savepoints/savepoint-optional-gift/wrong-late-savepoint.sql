-- Сохранить заказ :order_id клиента :customer и подарить стул.
TRY
    BEGIN;
    INSERT INTO orders VALUES (:order_id, :customer);
    UPDATE products SET stock = stock - 1 WHERE id = 2;
    SAVEPOINT gift;
    TRY
        INSERT INTO gifts VALUES (:customer);
    CATCH duplicate THEN
        ROLLBACK TO SAVEPOINT gift;
    END TRY;
    COMMIT;
CATCH
    ROLLBACK;
    RAISE;
END TRY;
