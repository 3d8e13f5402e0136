-- Перевести :amount бонусов от клиента :sender клиенту :receiver.
TRY
    BEGIN;
    IF :sender < :receiver THEN
        UPDATE customers SET points = points - :amount WHERE id = :sender;
        UPDATE customers SET points = points + :amount WHERE id = :receiver;
    ELSE
        UPDATE customers SET points = points + :amount WHERE id = :receiver;
        UPDATE customers SET points = points - :amount WHERE id = :sender;
    END IF;
    COMMIT;
CATCH
    ROLLBACK;
    RAISE;
END TRY;
