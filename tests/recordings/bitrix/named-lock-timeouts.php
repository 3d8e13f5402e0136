<?php
// A wait for a name ends with false, and spoils no transaction.

use Bitrix\Main\Application;
use Shop\ProductTable;

require __DIR__ . '/helpers.php';

$db = Application::getConnection();
$other = Application::getConnection('archive');
$other->lock('import');
$db->startTransaction();
attempt('a second', fn() => $db->lock('import', 1));
attempt('write', fn() => ProductTable::update(1, ['STOCK' => 1])->isSuccess());
$db->commitTransaction();
attempt('no limit, on a free name', fn() => $db->lock('export', -1));
show('shop_product');
