-- Принять товар :returned и выдать вместо него :wanted.
TRY
    BEGIN;
    SELECT stock INTO :stock FROM products WHERE id = :wanted;
    IF :stock < 1 THEN
        RAISE 'Нет в наличии';
    END IF;
    SELECT id FROM products WHERE id IN (:returned, :wanted) ORDER BY id FOR UPDATE;
    UPDATE products SET stock = stock + 1 WHERE id = :returned;
    UPDATE products SET stock = stock - 1 WHERE id = :wanted AND stock > 0;
    COMMIT;
CATCH
    ROLLBACK;
    RAISE;
END TRY;
