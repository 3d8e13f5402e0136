TRY
    UPDATE products SET price = :price, version = version + 1
    WHERE id = :product AND version = :version;
    RETURN :row_count;
CATCH
    RETURN 0;
END TRY;
