<?php
// A column added by raw SQL is unknown until the cache is cleared.

use Bitrix\Main\Application;

require __DIR__ . '/helpers.php';

$db = Application::getConnection();
$db->add('shop_order', ['PRODUCT_ID' => 1, 'QUANTITY' => 1]);
$db->queryExecute('ALTER TABLE shop_order ADD COLUMN NOTE VARCHAR(20)');
$db->add('shop_order', ['PRODUCT_ID' => 1, 'QUANTITY' => 2, 'NOTE' => 'lost']);
$db->clearCaches();
$db->add('shop_order', ['PRODUCT_ID' => 1, 'QUANTITY' => 3, 'NOTE' => 'kept']);
show('shop_order');
attempt('columns', fn() => array_keys($db->getTableFields('shop_order')));
