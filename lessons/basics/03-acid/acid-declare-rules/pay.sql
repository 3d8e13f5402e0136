BEGIN;
SELECT COUNT(*) INTO :seen FROM payments WHERE operation = :operation;
IF :seen = 0 THEN
    INSERT INTO payments (operation, order_id, amount)
    VALUES (:operation, :order_id, :amount);
END IF;
COMMIT;
