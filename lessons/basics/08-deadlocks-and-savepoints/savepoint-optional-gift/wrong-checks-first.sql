-- Сохранить заказ :order_id клиента :customer и подарить стул.
TRY
    BEGIN;
    INSERT INTO orders VALUES (:order_id, :customer);
    SELECT COUNT(*) INTO :had FROM gifts WHERE customer_id = :customer;
    IF :had = 0 THEN
        UPDATE products SET stock = stock - 1 WHERE id = 2;
        INSERT INTO gifts VALUES (:customer);
    END IF;
    COMMIT;
CATCH
    ROLLBACK;
    RAISE;
END TRY;
