-- Принять заказ клиента :customer на сумму :amount.
BEGIN;
SELECT credit_limit INTO :allowed FROM customers WHERE id = :customer FOR UPDATE;
SELECT COALESCE(SUM(amount), 0) INTO :debt FROM orders WHERE customer_id = :customer;
IF :debt + :amount <= :allowed THEN
    INSERT INTO orders (customer_id, amount) VALUES (:customer, :amount);
    SET :accepted = 1;
ELSE
    RETURN 0;
END IF;
COMMIT;
RETURN :accepted;
