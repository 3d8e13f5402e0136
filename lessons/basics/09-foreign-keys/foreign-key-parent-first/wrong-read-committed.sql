-- Сохранить заказ :order_id клиента :customer и начислить ему :bonus бонусов.
SET TRANSACTION ISOLATION LEVEL READ COMMITTED;
TRY
    BEGIN;
    INSERT INTO orders VALUES (:order_id, :customer);
    UPDATE customers SET points = points + :bonus WHERE id = :customer;
    COMMIT;
CATCH
    ROLLBACK;
    RAISE;
END TRY;
