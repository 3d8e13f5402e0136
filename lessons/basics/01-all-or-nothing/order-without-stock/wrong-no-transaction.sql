-- Принять заказ на :quantity штук товара :product.
UPDATE products SET stock = stock - :quantity WHERE id = :product AND stock >= :quantity;
IF :row_count = 0 THEN
    RAISE 'Не хватает товара';
END IF;
INSERT INTO orders (product_id, quantity) VALUES (:product, :quantity);
