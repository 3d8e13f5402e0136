-- Перевести :amount бонусов от клиента :sender клиенту :receiver.
BEGIN;
SELECT points INTO :points FROM customers WHERE id = :sender;
UPDATE customers SET points = :points - :amount WHERE id = :sender;
UPDATE customers SET points = points + :amount WHERE id = :receiver;
COMMIT;
