-- Принять оплату заказа :order_id.
EXTERNAL 'списать деньги с карты' TAKES 5;
UPDATE orders SET status = 'paid' WHERE id = :order_id;
