-- Принять заказ на :quantity штук товара :product.
BEGIN;
SELECT stock INTO :stock FROM products WHERE id = :product;
IF :stock < :quantity THEN
    ROLLBACK;
    RAISE 'Не хватает товара';
END IF;
INSERT INTO orders (product_id, quantity) VALUES (:product, :quantity);
UPDATE products SET stock = stock - :quantity WHERE id = :product AND stock >= :quantity;
COMMIT;
