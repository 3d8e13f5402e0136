-- Перевести :amount бонусов от клиента :sender клиенту :receiver.
TRY
    SET autocommit = 0;
    UPDATE customers SET points = points - :amount WHERE id = :sender;
    UPDATE customers SET points = points + :amount WHERE id = :receiver;
    COMMIT;
CATCH
    ROLLBACK;
    RAISE;
END TRY;
