-- Перевести :amount бонусов от клиента :sender клиенту :receiver.
UPDATE customers SET points = points - :amount WHERE id = :sender;
TRY
    UPDATE customers SET points = points + :amount WHERE id = :receiver;
CATCH
    UPDATE customers SET points = points + :amount WHERE id = :sender;
    RAISE;
END TRY;
