BEGIN;
SELECT id, amount INTO :id, :amount FROM pending WHERE customer_id = :customer ORDER BY id LIMIT 1;
WHILE :id IS NOT NULL DO
    UPDATE customers SET points = points + :amount WHERE id = :customer;
    DELETE FROM pending WHERE id = :id;
    SELECT id, amount INTO :id, :amount FROM pending
    WHERE customer_id = :customer AND id > :id ORDER BY id LIMIT 1;
END WHILE;
COMMIT;
