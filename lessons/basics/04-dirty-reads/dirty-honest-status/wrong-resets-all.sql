-- Принять оплату заказа :order_id.
UPDATE orders SET status = 'paying' WHERE id = :order_id;
TRY
    EXTERNAL 'списать деньги с карты' TAKES 5;
CATCH
    UPDATE orders SET status = 'new';
    RAISE;
END TRY;
UPDATE orders SET status = 'paid' WHERE id = :order_id;
