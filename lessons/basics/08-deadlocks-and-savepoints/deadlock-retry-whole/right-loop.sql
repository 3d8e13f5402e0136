-- Клиент :customer покупает товар :product за :price бонусов.
SET :attempt = 0;
WHILE :attempt < 3 DO
    SET :attempt = :attempt + 1;
    TRY
        BEGIN;
        UPDATE products SET stock = stock - 1 WHERE id = :product;
        UPDATE customers SET points = points - :price WHERE id = :customer;
        COMMIT;
        RETURN;
    CATCH
        ROLLBACK;
        IF :error_kind <> 'deadlock' OR :attempt = 3 THEN
            RAISE;
        END IF;
    END TRY;
END WHILE;
