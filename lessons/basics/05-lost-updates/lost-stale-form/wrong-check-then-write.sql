-- Сохранить цену :price товара :product. Форма видела версию :version.
SELECT version INTO :current FROM products WHERE id = :product;
IF :current <> :version THEN
    RETURN 0;
END IF;
UPDATE products SET price = :price, version = version + 1 WHERE id = :product;
RETURN 1;
