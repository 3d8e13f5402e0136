<?php
// startTransaction after a raw BEGIN.

use Bitrix\Main\Application;
use Shop\ProductTable;

require __DIR__ . '/helpers.php';

$db = Application::getConnection();
$db->queryExecute('BEGIN');
ProductTable::update(1, ['STOCK' => 1]);
$db->startTransaction();
ProductTable::update(2, ['STOCK' => 2]);
$db->rollbackTransaction();
show('shop_product');
