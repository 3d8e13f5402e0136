-- Списать :amount бонусов у клиента :customer, если их хватает.
TRY
    BEGIN;
    UPDATE customers SET points = points - :amount WHERE id = :customer AND points >= :amount;
    IF :row_count = 0 THEN
        RAISE 'Не хватает бонусов';
    END IF;
    COMMIT;
CATCH
    ROLLBACK;
    RAISE;
END TRY;
