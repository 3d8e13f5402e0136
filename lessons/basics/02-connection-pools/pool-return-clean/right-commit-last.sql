-- Перевести :amount бонусов от клиента :sender клиенту :receiver.
START TRANSACTION;
TRY
    UPDATE customers SET points = points + :amount WHERE id = :receiver;
    UPDATE customers SET points = points - :amount WHERE id = :sender;
CATCH
    ROLLBACK;
    RAISE :error_text;
END TRY;
COMMIT;
