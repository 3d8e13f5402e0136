-- Погасить купон :coupon для клиента :customer.
SELECT amount, used INTO :amount, :used FROM coupons WHERE id = :coupon;
IF :used = 1 THEN
    RETURN 0;
END IF;
UPDATE coupons SET used = 1 WHERE id = :coupon;
UPDATE customers SET points = points + :amount WHERE id = :customer;
RETURN 1;
