TRY
    BEGIN;
    SELECT points INTO :points FROM customers WHERE id = :customer FOR UPDATE;
    UPDATE customers SET points = :points + :amount WHERE id = :customer;
    COMMIT;
CATCH
    ROLLBACK;
END TRY;
