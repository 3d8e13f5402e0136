-- Сохранить заказ :order_id клиента :customer и подарить стул.
TRY
    BEGIN;
    INSERT INTO orders VALUES (:order_id, :customer);
    UPDATE products SET stock = stock - 1 WHERE id = 2;
    INSERT INTO gifts VALUES (:customer);
    COMMIT;
CATCH
    ROLLBACK;
    RAISE;
END TRY;
