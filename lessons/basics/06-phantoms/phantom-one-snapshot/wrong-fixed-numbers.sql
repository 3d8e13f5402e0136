IF :product = 1 THEN
    RETURN 8;
END IF;
RETURN 14;
