-- Сохранить цену :price товара :product. Форма видела версию :version.
UPDATE products SET price = :price, version = version + 1
WHERE id = :product AND version = :version;
RETURN :row_count;
