-- Списать :amount бонусов у клиента :customer, если их хватает.
TRY
    BEGIN;
    SELECT points INTO :points FROM customers WHERE id = :customer FOR UPDATE;
    IF :points < :amount THEN
        RAISE 'Не хватает бонусов';
    END IF;
    UPDATE customers SET points = points - :amount WHERE id = :customer;
    COMMIT;
CATCH
    ROLLBACK;
    RAISE;
END TRY;
