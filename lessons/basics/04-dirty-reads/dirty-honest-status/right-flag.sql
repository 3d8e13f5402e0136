-- Принять оплату заказа :order_id.
SET :charged = 0;
TRY
    UPDATE orders SET status = 'paying' WHERE id = :order_id;
    EXTERNAL 'списать деньги с карты' TAKES 5;
    SET :charged = 1;
    UPDATE orders SET status = 'paid' WHERE id = :order_id;
CATCH
    IF :charged = 0 THEN
        UPDATE orders SET status = 'new' WHERE id = :order_id;
    END IF;
    RAISE;
END TRY;
