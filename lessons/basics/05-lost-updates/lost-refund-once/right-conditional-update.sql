-- Отменить заказ :order_id и вернуть потраченные на него бонусы.
BEGIN;
UPDATE orders SET status = 'cancelled' WHERE id = :order_id AND status = 'paid'
RETURNING customer_id, points INTO :customer, :points;
IF :row_count = 1 THEN
    UPDATE customers SET points = points + :points WHERE id = :customer;
END IF;
COMMIT;
