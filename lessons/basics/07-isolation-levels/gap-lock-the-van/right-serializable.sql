-- Записать заказ :order_id в фургон :van, если там есть место.
TRY
    BEGIN ISOLATION LEVEL SERIALIZABLE;
    SELECT capacity INTO :capacity FROM vans WHERE id = :van;
    SELECT COUNT(*) INTO :taken FROM deliveries WHERE van_id = :van;
    IF :taken < :capacity THEN
        INSERT INTO deliveries VALUES (:order_id, :van);
        SET :booked = 1;
    ELSE
        SET :booked = 0;
    END IF;
    COMMIT;
CATCH serialization THEN
    ROLLBACK;
    RETRY 3 TIMES;
CATCH
    ROLLBACK;
    RAISE;
END TRY;
RETURN :booked;
