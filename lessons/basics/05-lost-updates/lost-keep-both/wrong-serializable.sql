-- Начислить :amount бонусов клиенту :customer.
SET TRANSACTION ISOLATION LEVEL SERIALIZABLE;
BEGIN;
SELECT points INTO :points FROM customers WHERE id = :customer;
UPDATE customers SET points = :points + :amount WHERE id = :customer;
COMMIT;
