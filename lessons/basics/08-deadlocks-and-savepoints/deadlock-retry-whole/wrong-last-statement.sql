-- Клиент :customer покупает товар :product за :price бонусов.
TRY
    BEGIN;
    UPDATE customers SET points = points - :price WHERE id = :customer;
    TRY
        UPDATE products SET stock = stock - 1 WHERE id = :product;
    CATCH deadlock THEN
        RETRY 3 TIMES;
    END TRY;
    COMMIT;
CATCH
    ROLLBACK;
    RAISE;
END TRY;
