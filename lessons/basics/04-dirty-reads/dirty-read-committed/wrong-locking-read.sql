-- Выдать подарок клиенту :customer, если у него не меньше :threshold бонусов.
BEGIN;
SELECT points INTO :points FROM customers WHERE id = :customer FOR UPDATE;
IF :points >= :threshold THEN
    INSERT INTO gifts VALUES (:customer);
END IF;
COMMIT;
