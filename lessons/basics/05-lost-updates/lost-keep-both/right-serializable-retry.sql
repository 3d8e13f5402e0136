-- Начислить :amount бонусов клиенту :customer.
TRY
    SET TRANSACTION ISOLATION LEVEL SERIALIZABLE;
    BEGIN;
    SELECT points INTO :points FROM customers WHERE id = :customer;
    UPDATE customers SET points = :points + :amount WHERE id = :customer;
    COMMIT;
CATCH deadlock THEN
    ROLLBACK;
    RETRY 3 TIMES;
CATCH
    ROLLBACK;
    RAISE;
END TRY;
