-- Сколько всего товара :product на складе и в салоне.
SELECT SUM(quantity) INTO :total FROM (
    SELECT quantity FROM warehouse WHERE product_id = :product
    UNION
    SELECT quantity FROM showroom WHERE product_id = :product
) AS places;
RETURN :total;
