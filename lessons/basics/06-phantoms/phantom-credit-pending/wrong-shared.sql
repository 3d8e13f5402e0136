-- Перенести бонусы клиента :customer из pending (id, customer_id, amount) на счёт.
BEGIN;
SELECT COALESCE(SUM(amount), 0) INTO :sum
FROM pending WHERE customer_id = :customer LOCK IN SHARE MODE;
UPDATE customers SET points = points + :sum WHERE id = :customer;
DELETE FROM pending WHERE customer_id = :customer;
COMMIT;
