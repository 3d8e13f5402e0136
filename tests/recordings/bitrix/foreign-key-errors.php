<?php
// A foreign key refuses through the ORM by throwing.

use Bitrix\Main\Application;
use Shop\OrderTable;
use Shop\ProductTable;

require __DIR__ . '/helpers.php';

$db = Application::getConnection();
$db->queryExecute('ALTER TABLE shop_order ADD FOREIGN KEY (PRODUCT_ID) REFERENCES shop_product (ID)');
attempt('orphan', fn() => verdict(OrderTable::add(['PRODUCT_ID' => 9, 'QUANTITY' => 1])));
attempt('child', fn() => OrderTable::add(['PRODUCT_ID' => 1, 'QUANTITY' => 1])->getId());
attempt('parent', fn() => verdict(ProductTable::delete(1)));
attempt('truncate', fn() => (bool)$db->truncateTable('shop_product'));
show('shop_product');
