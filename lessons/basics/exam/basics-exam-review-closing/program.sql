TRY
    BEGIN;
    SELECT COALESCE(SUM(amount), 0) INTO :sum FROM orders WHERE status = 'paid'; -- fault: phantom
    INSERT INTO takings (day, amount) VALUES (:day, :sum);
    TRUNCATE TABLE report_cache; -- fault: ddl
    INSERT INTO archive (id, amount) SELECT id, amount FROM orders WHERE status = 'paid'; -- fault: phantom
    DELETE FROM orders WHERE status = 'paid'; -- fault: phantom
    COMMIT;
CATCH deadlock THEN
    ROLLBACK;
    RETRY 3 TIMES;
CATCH -- fault: silent
    ROLLBACK; -- fault: silent
END TRY;
RETURN 'closed'; -- fault: silent
