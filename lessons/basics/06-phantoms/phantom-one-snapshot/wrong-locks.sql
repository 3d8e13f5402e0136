-- Сколько всего товара :product на складе и в салоне.
BEGIN;
SELECT quantity INTO :stored FROM warehouse WHERE product_id = :product FOR SHARE;
SELECT quantity INTO :shown FROM showroom WHERE product_id = :product FOR SHARE;
COMMIT;
RETURN :stored + :shown;
