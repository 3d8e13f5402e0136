-- More rows than memory holds.
SELECT * FROM generate_series(1, 9000000000000) g ORDER BY g DESC;
