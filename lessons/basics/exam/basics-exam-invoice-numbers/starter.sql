-- Выписать и напечатать следующий счёт салона :shop.
SELECT last_number + 1 INTO :number FROM counters WHERE shop_id = :shop;
UPDATE counters SET last_number = :number WHERE shop_id = :shop;
EXTERNAL 'напечатать счёт' TAKES 3;
INSERT INTO invoices (shop_id, number) VALUES (:shop, :number);
