<?php
// A nested start in a transaction in which a statement has failed.

use Bitrix\Main\Application;
use Shop\ProductTable;

require __DIR__ . '/helpers.php';

$db = Application::getConnection();
$db->startTransaction();
ProductTable::update(1, ['STOCK' => 1]);
attempt('bad', fn() => $db->query('SELECT NOPE FROM shop_product'));
attempt('new ID', fn() => $db->getInsertedId());
attempt('nested start', fn() => $db->startTransaction());
attempt('commit', fn() => $db->commitTransaction());
attempt('commit again', fn() => $db->commitTransaction());
show('shop_product');
