-- Клиент :customer покупает товар :product за :price бонусов.
TRY
    BEGIN;
    UPDATE customers SET points = points - :price WHERE id = :customer;
    UPDATE products SET stock = stock - 1 WHERE id = :product;
    COMMIT;
CATCH deadlock, lock_timeout THEN
    RETRY 3 TIMES;
CATCH
    ROLLBACK;
    RAISE;
END TRY;
