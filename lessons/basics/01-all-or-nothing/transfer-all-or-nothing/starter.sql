-- Перевести :amount бонусов от клиента :sender клиенту :receiver.
UPDATE customers SET points = points - :amount WHERE id = :sender;
UPDATE customers SET points = points + :amount WHERE id = :receiver;
