-- Long lines, which every copy of the world carries.
WHILE TRUE DO
    PRINT REPEAT('a', 250000);
    SELECT 1;
END WHILE;
