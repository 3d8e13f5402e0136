-- Миграция: выполняется один раз, до новых платежей.
CREATE UNIQUE INDEX one_payment ON payments (operation);
ALTER TABLE payments ADD CONSTRAINT positive_amount CHECK (amount >= 1);
