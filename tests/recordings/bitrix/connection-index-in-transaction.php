<?php
// createIndex and dropTable inside transactions.

use Bitrix\Main\Application;
use Shop\ProductTable;

require __DIR__ . '/helpers.php';

$db = Application::getConnection();
$db->startTransaction();
ProductTable::update(1, ['STOCK' => 1]);
$db->createIndex('shop_order', 'ix_product', 'PRODUCT_ID');
$db->rollbackTransaction();
$db->startTransaction();
ProductTable::update(2, ['STOCK' => 2]);
$db->dropTable('shop_order');
$db->rollbackTransaction();
show('shop_product');
attempt('exists', fn() => $db->isTableExists('shop_order'));
