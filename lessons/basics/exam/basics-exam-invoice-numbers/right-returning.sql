-- Выписать и напечатать следующий счёт салона :shop.
TRY
    BEGIN;
    UPDATE counters SET last_number = last_number + 1 WHERE shop_id = :shop
    RETURNING last_number INTO :number;
    INSERT INTO invoices (shop_id, number) VALUES (:shop, :number);
    COMMIT;
CATCH
    ROLLBACK;
    RAISE;
END TRY;
EXTERNAL 'напечатать счёт' TAKES 3;
