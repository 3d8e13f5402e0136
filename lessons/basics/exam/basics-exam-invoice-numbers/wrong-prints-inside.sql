-- Выписать и напечатать следующий счёт салона :shop.
BEGIN;
SELECT last_number + 1 INTO :number FROM counters WHERE shop_id = :shop FOR UPDATE;
UPDATE counters SET last_number = :number WHERE shop_id = :shop;
INSERT INTO invoices (shop_id, number) VALUES (:shop, :number);
EXTERNAL 'напечатать счёт' TAKES 3;
COMMIT;
