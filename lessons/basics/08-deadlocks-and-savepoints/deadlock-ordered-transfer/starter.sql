-- Перевести :amount бонусов от клиента :sender клиенту :receiver.
TRY
    BEGIN;
    UPDATE customers SET points = points - :amount WHERE id = :sender;
    UPDATE customers SET points = points + :amount WHERE id = :receiver;
    COMMIT;
CATCH
    ROLLBACK;
    RAISE;
END TRY;
