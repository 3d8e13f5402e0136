-- Сохранить заказ :order_id клиента :customer и начислить ему :bonus бонусов.
SET foreign_key_checks = 0;
TRY
    BEGIN;
    INSERT INTO orders VALUES (:order_id, :customer);
    UPDATE customers SET points = points + :bonus WHERE id = :customer;
    COMMIT;
CATCH
    ROLLBACK;
    RAISE;
END TRY;
