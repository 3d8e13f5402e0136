-- Сколько всего товара :product на складе и в салоне.
SELECT w.quantity + s.quantity INTO :total
FROM warehouse w JOIN showroom s ON s.product_id = w.product_id
WHERE w.product_id = :product;
RETURN :total;
