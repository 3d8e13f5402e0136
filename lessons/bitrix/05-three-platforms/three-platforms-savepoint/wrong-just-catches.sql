TRY
    UPDATE customer SET POINTS = POINTS + 25 WHERE ID = :customer;
    INSERT INTO coupon_use (CODE, CUSTOMER_ID) VALUES (:code, :customer);
CATCH duplicate THEN
    RETURN;
END TRY;
