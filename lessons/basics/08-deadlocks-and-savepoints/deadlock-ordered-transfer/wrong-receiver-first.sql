-- Перевести :amount бонусов от клиента :sender клиенту :receiver.
TRY
    BEGIN;
    UPDATE customers SET points = points + :amount WHERE id = :receiver;
    UPDATE customers SET points = points - :amount WHERE id = :sender;
    COMMIT;
CATCH
    ROLLBACK;
    RAISE;
END TRY;
