SAVEPOINT before_coupon;
TRY
    INSERT INTO coupon_use (CODE, CUSTOMER_ID) VALUES (:code, :customer);
CATCH duplicate THEN
    ROLLBACK TO SAVEPOINT before_coupon;
    RETURN;
END TRY;
RELEASE SAVEPOINT before_coupon;
UPDATE customer SET POINTS = POINTS + 25 WHERE ID = :customer;
