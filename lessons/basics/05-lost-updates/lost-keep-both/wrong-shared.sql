-- Начислить :amount бонусов клиенту :customer.
BEGIN;
SELECT points INTO :points FROM customers WHERE id = :customer FOR SHARE;
UPDATE customers SET points = :points + :amount WHERE id = :customer;
COMMIT;
