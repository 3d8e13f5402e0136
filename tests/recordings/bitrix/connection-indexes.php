<?php
// createIndex, plain, repeated and unique.

use Bitrix\Main\Application;
use Shop\ProductTable;

require __DIR__ . '/helpers.php';

$db = Application::getConnection();
attempt('plain', fn() => (bool)$db->createIndex('shop_product', 'ix_price', 'PRICE'));
attempt('again', fn() => (bool)$db->createIndex('shop_product', 'ix_price', ['PRICE']));
attempt('unique', fn() => (bool)$db->createIndex('shop_product', 'ux_name', ['NAME'], null, 'UNIQUE'));
attempt('twin', fn() => ProductTable::add(['NAME' => 'Desk'])->isSuccess());
