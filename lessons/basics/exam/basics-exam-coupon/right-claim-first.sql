-- Погасить купон :coupon для клиента :customer.
TRY
    BEGIN;
    UPDATE coupons SET used = 1 WHERE id = :coupon AND used = 0;
    SET :claimed = :row_count;
    IF :claimed = 1 THEN
        SELECT amount, used INTO :amount, :used FROM coupons WHERE id = :coupon;
        UPDATE customers SET points = points + :amount WHERE id = :customer;
    END IF;
    COMMIT;
CATCH
    ROLLBACK;
    RAISE;
END TRY;
RETURN :claimed;
