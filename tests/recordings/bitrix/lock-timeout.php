<?php
// One connection waits for another's row.

use Bitrix\Main\Application;
use Bitrix\Main\DB;
use Shop\ProductTable;

require __DIR__ . '/helpers.php';

$db = Application::getConnection();
$other = Application::getConnection('archive');
$other->queryExecute($db->getType() === 'pgsql' ? "SET lock_timeout = '1s'" : 'SET innodb_lock_wait_timeout = 1');
$db->startTransaction();
ProductTable::update(1, ['STOCK' => 1]);
$other->startTransaction();
$other->queryExecute('UPDATE shop_product SET STOCK = 2 WHERE ID = 2');
try {
    $other->queryExecute('UPDATE shop_product SET STOCK = 2 WHERE ID = 1');
} catch (DB\SqlQueryException $error) {
    echo substr($error->getMessage(), 0, 45), "\n";
}
$other->commitTransaction();
$db->commitTransaction();
show('shop_product');
