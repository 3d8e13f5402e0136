-- Выдать подарок клиенту :customer, если у него не меньше :threshold бонусов.
SET TRANSACTION ISOLATION LEVEL READ COMMITTED;
BEGIN;
SELECT points INTO :points FROM customers WHERE id = :customer;
IF :points >= :threshold THEN
    INSERT INTO gifts VALUES (:customer);
END IF;
COMMIT;
