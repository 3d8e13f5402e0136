SELECT COUNT(*) INTO :used FROM coupon_use WHERE CODE = :code;
IF :used = 0 THEN
    INSERT INTO coupon_use (CODE, CUSTOMER_ID) VALUES (:code, :customer);
    UPDATE customer SET POINTS = POINTS + 25 WHERE ID = :customer;
END IF;
