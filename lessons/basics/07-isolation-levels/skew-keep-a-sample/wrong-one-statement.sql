-- Убрать из салона образец :sample, если он не последний.
UPDATE samples SET on_display = 0
WHERE id = :sample AND (SELECT COUNT(*) FROM samples WHERE on_display = 1) > 1;
RETURN :row_count;
