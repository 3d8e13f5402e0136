-- Начислить :amount бонусов клиенту :customer.
UPDATE customers SET points = points + :amount WHERE id = :customer;
