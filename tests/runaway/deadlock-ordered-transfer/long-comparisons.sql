-- Folds and compares long texts, and stays within the limit of each run so as to spend the whole budget.
SET :a = REPEAT('Я', 10000);
SET :n = 0;
WHILE :n < 25 DO
    SELECT COUNT(*) INTO :same FROM customers WHERE id = :sender AND :a = UPPER(LOWER(:a));
    SET :n = :n + 1;
END WHILE;
