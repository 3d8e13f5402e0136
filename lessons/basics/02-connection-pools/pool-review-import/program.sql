SET SESSION innodb_lock_wait_timeout = 1; -- fault: setting
IF :quantity <= 0 THEN
    RETURN 'empty';
END IF;

TRY
    BEGIN;
    SELECT stock INTO :stock FROM products WHERE id = :product FOR UPDATE;
    IF :stock IS NULL THEN -- fault: early
        RETURN 'unknown product'; -- fault: early
    END IF;
    INSERT INTO deliveries (number, product_id) VALUES (:number, :product);
    UPDATE products SET stock = :stock + :quantity WHERE id = :product;
    COMMIT;
CATCH duplicate THEN
    ROLLBACK;
    RETURN 'already received';
CATCH lock_timeout THEN -- fault: timeout
    RETURN 'try later'; -- fault: timeout
CATCH
    ROLLBACK;
    RAISE;
END TRY;
RETURN 'received';
