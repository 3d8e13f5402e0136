<?php
// A savepoint of one's own recovers from an error on both engines.

use Bitrix\Main\Application;
use Shop\ProductTable;

require __DIR__ . '/helpers.php';

$db = Application::getConnection();
$db->startTransaction();
ProductTable::update(1, ['STOCK' => 1]);
$db->queryExecute('SAVEPOINT mine');
attempt('duplicate', fn() => ProductTable::add(['ID' => 1, 'NAME' => 'Twin'])->isSuccess());
$db->queryExecute('ROLLBACK TO SAVEPOINT mine');
ProductTable::update(2, ['STOCK' => 2]);
$db->commitTransaction();
show('shop_product');
