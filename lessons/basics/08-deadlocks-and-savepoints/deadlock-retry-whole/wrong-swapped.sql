-- Клиент :customer покупает товар :product за :price бонусов.
TRY
    BEGIN;
    UPDATE products SET stock = stock - 1 WHERE id = :product;
    UPDATE customers SET points = points - :price WHERE id = :customer;
    COMMIT;
CATCH
    ROLLBACK;
    RAISE;
END TRY;
