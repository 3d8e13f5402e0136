<?php
// A write in a transaction that is declared read-only.

use Bitrix\Main\Application;
use Shop\ProductTable;

require __DIR__ . '/helpers.php';

$db = Application::getConnection();
$db->getType() === 'mysql' && $db->queryExecute('SET TRANSACTION READ ONLY');
$db->startTransaction();
$db->getType() === 'pgsql' && $db->queryExecute('SET TRANSACTION READ ONLY');
attempt('write', fn() => verdict(ProductTable::update(1, ['STOCK' => 0])));
attempt('read', fn() => ProductTable::getCount());
$db->rollbackTransaction();
attempt('after', fn() => verdict(ProductTable::update(1, ['STOCK' => 0])));
