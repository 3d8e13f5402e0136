-- Сохранить цену :price товара :product. Форма видела версию :version.
UPDATE products SET price = :price
WHERE id = :product AND version = :version;
RETURN :row_count;
