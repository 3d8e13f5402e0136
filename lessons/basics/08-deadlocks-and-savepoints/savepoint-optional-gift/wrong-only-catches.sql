-- Сохранить заказ :order_id клиента :customer и подарить стул.
TRY
    BEGIN;
    INSERT INTO orders VALUES (:order_id, :customer);
    TRY
        UPDATE products SET stock = stock - 1 WHERE id = 2;
        INSERT INTO gifts VALUES (:customer);
    CATCH duplicate THEN
        PRINT :error_text;
    END TRY;
    COMMIT;
CATCH
    ROLLBACK;
    RAISE;
END TRY;
