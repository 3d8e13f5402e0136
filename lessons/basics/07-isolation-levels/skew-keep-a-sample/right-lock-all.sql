-- Убрать из салона образец :sample, если он не последний.
BEGIN;
SELECT id FROM samples WHERE on_display = 1 ORDER BY id FOR UPDATE;
SET :shown = :row_count;
IF :shown > 1 THEN
    UPDATE samples SET on_display = 0 WHERE id = :sample;
    SET :removed = 1;
ELSE
    SET :removed = 0;
END IF;
COMMIT;
RETURN :removed;
