-- Списать :amount бонусов у клиента :customer.
SET SESSION TRANSACTION ISOLATION LEVEL SERIALIZABLE;
TRY
    BEGIN;
    SELECT points INTO :points FROM customers WHERE id = :customer FOR UPDATE;
    IF :points < :amount THEN
        ROLLBACK;
        RETURN 0;
    END IF;
    UPDATE customers SET points = :points - :amount WHERE id = :customer;
    COMMIT;
CATCH
    ROLLBACK;
    RAISE;
END TRY;
RETURN 1;
