-- Миграция: выполняется один раз, до новых платежей.
ALTER TABLE payments ADD UNIQUE (operation);
ALTER TABLE payments ADD CHECK (amount >= 0);
