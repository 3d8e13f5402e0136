BEGIN;
UPDATE orders SET status = 'paid' WHERE id = 1;
UPDATE customers SET points = points + 10 WHERE id = 1;
COMMIT;
EXTERNAL 'письмо клиенту';
