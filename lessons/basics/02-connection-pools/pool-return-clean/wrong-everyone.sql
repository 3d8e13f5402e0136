UPDATE customers
SET points = CASE WHEN id = :sender THEN points - :amount ELSE points + :amount END;
