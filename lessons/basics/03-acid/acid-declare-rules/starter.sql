-- Миграция: выполняется один раз, до новых платежей.
CREATE INDEX by_operation ON payments (operation);
