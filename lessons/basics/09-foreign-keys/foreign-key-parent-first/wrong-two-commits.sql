-- Сохранить заказ :order_id клиента :customer и начислить ему :bonus бонусов.
TRY
    BEGIN;
    INSERT INTO orders VALUES (:order_id, :customer);
    COMMIT;
    BEGIN;
    UPDATE customers SET points = points + :bonus WHERE id = :customer;
    COMMIT;
CATCH
    ROLLBACK;
    RAISE;
END TRY;
