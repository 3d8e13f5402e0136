-- Погасить купон :coupon для клиента :customer.
TRY
    BEGIN;
    SELECT amount, used INTO :amount, :used FROM coupons WHERE id = :coupon FOR UPDATE SKIP LOCKED;
    IF :used IS NULL OR :used = 1 THEN
        ROLLBACK;
        RETURN 0;
    END IF;
    UPDATE coupons SET used = 1 WHERE id = :coupon;
    UPDATE customers SET points = points + :amount WHERE id = :customer;
    COMMIT;
CATCH
    ROLLBACK;
    RAISE;
END TRY;
RETURN 1;
