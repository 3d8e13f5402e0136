<?php
// A raw COMMIT goes past the counter.

use Bitrix\Main\Application;
use Shop\ProductTable;

require __DIR__ . '/helpers.php';

$db = Application::getConnection();
$db->startTransaction();
ProductTable::update(1, ['STOCK' => 1]);
$db->queryExecute('COMMIT');
ProductTable::update(2, ['STOCK' => 2]);
attempt('nested start', fn() => $db->startTransaction());
attempt('rollback', fn() => $db->rollbackTransaction());
attempt('rollback again', fn() => $db->rollbackTransaction());
show('shop_product');
