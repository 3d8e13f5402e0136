-- Перевести :amount бонусов от клиента :sender клиенту :receiver.
UPDATE customers
SET points = points + CASE WHEN id = :sender THEN -:amount ELSE :amount END
WHERE id IN (:sender, :receiver);
