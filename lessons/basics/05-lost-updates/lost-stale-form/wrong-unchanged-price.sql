-- Сохранить цену :price товара :product. Форма видела версию :version.
BEGIN;
UPDATE products SET price = :price WHERE id = :product AND version = :version;
IF :row_count = 0 THEN
    ROLLBACK;
    RETURN 0;
END IF;
UPDATE products SET version = version + 1 WHERE id = :product;
COMMIT;
RETURN 1;
