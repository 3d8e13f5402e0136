-- Клиент :customer покупает товар :product за :price бонусов.
BEGIN;
TRY
    UPDATE customers SET points = points - :price WHERE id = :customer;
    UPDATE products SET stock = stock - 1 WHERE id = :product;
    COMMIT;
CATCH deadlock THEN
    ROLLBACK;
    RETRY 3 TIMES;
CATCH
    ROLLBACK;
    RAISE;
END TRY;
