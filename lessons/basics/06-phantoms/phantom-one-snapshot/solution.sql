-- Сколько всего товара :product на складе и в салоне.
BEGIN ISOLATION LEVEL REPEATABLE READ;
SELECT quantity INTO :stored FROM warehouse WHERE product_id = :product;
SELECT quantity INTO :shown FROM showroom WHERE product_id = :product;
COMMIT;
RETURN :stored + :shown;
