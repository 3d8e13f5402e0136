<?php
// The count of rows and the new ID after each kind of statement.

use Bitrix\Main\Application;

require __DIR__ . '/helpers.php';

$db = Application::getConnection();
foreach ([
    'SELECT * FROM shop_product',
    'INSERT INTO shop_order (PRODUCT_ID, QUANTITY) VALUES (1, 1), (2, 2), (2, 3)',
    'UPDATE shop_product SET STOCK = 10',
    'INSERT INTO shop_order (ID, PRODUCT_ID, QUANTITY) VALUES (9, 1, 1)',
    'DELETE FROM shop_order WHERE ID > 2',
    'SELECT * FROM shop_product WHERE ID = 99',
] as $sql) {
    $db->queryExecute($sql);
    attempt($sql, fn() => [$db->getAffectedRowsCount(), $db->getInsertedId(), $db->getAffectedRowsCount()]);
}
