-- Записать заказ :order_id в фургон :van, если там есть место.
INSERT INTO deliveries
SELECT :order_id, id FROM vans
WHERE id = :van AND capacity > (SELECT COUNT(*) FROM deliveries WHERE van_id = :van);
RETURN :row_count;
