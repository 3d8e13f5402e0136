-- Списать :amount бонусов у клиента :customer.
UPDATE customers SET points = points - :amount
WHERE id = :customer AND points >= :amount;
RETURN :row_count;
