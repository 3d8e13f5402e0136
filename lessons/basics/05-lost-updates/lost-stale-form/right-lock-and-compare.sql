-- Сохранить цену :price товара :product. Форма видела версию :version.
BEGIN;
SELECT version INTO :current FROM products WHERE id = :product FOR UPDATE;
IF :current <> :version THEN
    ROLLBACK;
    RETURN 0;
END IF;
UPDATE products SET price = :price, version = version + 1 WHERE id = :product;
COMMIT;
RETURN 1;
