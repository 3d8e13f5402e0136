UPDATE customer SET POINTS = POINTS + 25 WHERE ID = :customer;
SAVEPOINT coupon;
TRY
    INSERT INTO coupon_use (CODE, CUSTOMER_ID) VALUES (:code, :customer);
CATCH duplicate THEN
    ROLLBACK TO SAVEPOINT coupon;
END TRY;
