-- Принять заказ на :quantity штук товара :product.
BEGIN;
INSERT INTO orders (product_id, quantity) VALUES (:product, :quantity);
UPDATE products SET stock = stock - :quantity WHERE id = :product AND stock >= :quantity;
COMMIT;
