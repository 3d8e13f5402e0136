<?php
// A disconnect drops the transaction and leaves the counter.

use Bitrix\Main\Application;
use Shop\ProductTable;

require __DIR__ . '/helpers.php';

$db = Application::getConnection();
$db->startTransaction();
ProductTable::update(1, ['STOCK' => 1]);
$db->disconnect();
ProductTable::update(2, ['STOCK' => 2]);
attempt('rollback', fn() => $db->rollbackTransaction());
show('shop_product');
