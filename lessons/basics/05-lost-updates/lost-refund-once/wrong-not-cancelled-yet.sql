-- Отменить заказ :order_id и вернуть потраченные на него бонусы.
BEGIN;
SELECT status, customer_id, points INTO :status, :customer, :points
FROM orders WHERE id = :order_id;
IF :status = 'paid' THEN
    UPDATE orders SET status = 'cancelled' WHERE id = :order_id AND status <> 'cancelled';
    IF :row_count = 1 THEN
        UPDATE customers SET points = points + :points WHERE id = :customer;
    END IF;
END IF;
COMMIT;
