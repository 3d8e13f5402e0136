-- Миграция: выполняется один раз, до новых платежей.
ALTER TABLE payments ADD UNIQUE (order_id);
ALTER TABLE payments ADD CHECK (amount > 0);
