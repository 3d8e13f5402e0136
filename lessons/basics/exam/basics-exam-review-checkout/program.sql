TRY
    BEGIN;
    SELECT stock INTO :stock FROM products WHERE id = :product FOR UPDATE;
    IF :stock < 1 THEN
        ROLLBACK;
        RETURN 0;
    END IF;
    UPDATE products SET stock = :stock - 1 WHERE id = :product;
    SELECT points INTO :points FROM customers WHERE id = :customer; -- fault: lost
    UPDATE customers SET points = :points + 10 WHERE id = :customer; -- fault: lost
    EXTERNAL 'письмо: заказ принят'; -- fault: letter
    INSERT INTO orders (customer_id, product_id) VALUES (:customer, :product);
    COMMIT;
CATCH -- fault: open
    PRINT :error_text; -- fault: open
    RAISE; -- fault: open
END TRY;
RETURN 1;
