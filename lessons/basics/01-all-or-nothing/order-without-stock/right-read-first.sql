-- Принять заказ на :quantity штук товара :product.
TRY
    BEGIN;
    SELECT stock INTO :stock FROM products WHERE id = :product FOR UPDATE;
    IF :stock < :quantity THEN
        RAISE 'Не хватает товара';
    END IF;
    UPDATE products SET stock = :stock - :quantity WHERE id = :product;
    INSERT INTO orders (product_id, quantity) VALUES (:product, :quantity);
    COMMIT;
CATCH
    ROLLBACK;
    RAISE;
END TRY;
