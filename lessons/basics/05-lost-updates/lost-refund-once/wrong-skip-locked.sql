-- Отменить заказ :order_id и вернуть потраченные на него бонусы.
BEGIN;
SELECT status, customer_id, points INTO :status, :customer, :points
FROM orders WHERE id = :order_id FOR UPDATE SKIP LOCKED;
IF :status = 'paid' THEN
    UPDATE customers SET points = points + :points WHERE id = :customer;
    UPDATE orders SET status = 'cancelled' WHERE id = :order_id;
END IF;
COMMIT;
