-- Сохранить заказ :order_id клиента :customer и начислить ему :bonus бонусов.
TRY
    BEGIN;
    SELECT id FROM customers WHERE id = :customer FOR UPDATE;
    INSERT INTO orders VALUES (:order_id, :customer);
    UPDATE customers SET points = points + :bonus WHERE id = :customer;
    COMMIT;
CATCH
    ROLLBACK;
    RAISE;
END TRY;
