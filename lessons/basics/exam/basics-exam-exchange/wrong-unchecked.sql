-- Принять товар :returned и выдать вместо него :wanted.
TRY
    BEGIN;
    IF :returned < :wanted THEN
        UPDATE products SET stock = stock + 1 WHERE id = :returned;
        UPDATE products SET stock = stock - 1 WHERE id = :wanted AND stock > 0;
    ELSE
        UPDATE products SET stock = stock - 1 WHERE id = :wanted AND stock > 0;
        UPDATE products SET stock = stock + 1 WHERE id = :returned;
    END IF;
    COMMIT;
CATCH
    ROLLBACK;
    RAISE;
END TRY;
