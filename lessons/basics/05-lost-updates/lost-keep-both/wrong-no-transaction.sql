-- Начислить :amount бонусов клиенту :customer.
SELECT points INTO :points FROM customers WHERE id = :customer FOR UPDATE;
UPDATE customers SET points = :points + :amount WHERE id = :customer;
