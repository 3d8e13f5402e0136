-- Перенести бонусы клиента :customer из pending (id, customer_id, amount) на счёт.
BEGIN;
SELECT MIN(id) INTO :id FROM pending WHERE customer_id = :customer;
WHILE :id IS NOT NULL DO
    SELECT amount INTO :amount FROM pending WHERE id = :id FOR UPDATE;
    UPDATE customers SET points = points + COALESCE(:amount, 0) WHERE id = :customer;
    DELETE FROM pending WHERE id = :id;
    SELECT MIN(id) INTO :id FROM pending WHERE customer_id = :customer AND id > :id;
END WHILE;
COMMIT;
