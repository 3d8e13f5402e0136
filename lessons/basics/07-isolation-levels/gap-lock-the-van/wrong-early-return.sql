-- Записать заказ :order_id в фургон :van, если там есть место.
BEGIN;
SELECT capacity INTO :capacity FROM vans WHERE id = :van FOR UPDATE;
SELECT COUNT(*) INTO :taken FROM deliveries WHERE van_id = :van;
IF :taken < :capacity THEN
    INSERT INTO deliveries VALUES (:order_id, :van);
    SET :booked = 1;
ELSE
    RETURN 0;
END IF;
COMMIT;
RETURN :booked;
