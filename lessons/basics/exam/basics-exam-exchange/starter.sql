-- Принять товар :returned и выдать вместо него :wanted.
BEGIN;
UPDATE products SET stock = stock + 1 WHERE id = :returned;
UPDATE products SET stock = stock - 1 WHERE id = :wanted AND stock > 0;
COMMIT;
