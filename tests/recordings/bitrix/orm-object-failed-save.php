<?php
// An object whose save threw, saved again.

use Bitrix\Main\Application;
use Shop\ProductTable;

require __DIR__ . '/helpers.php';

$db = Application::getConnection();
$db->createIndex('shop_product', 'ux_name', ['NAME'], null, 'UNIQUE');
$lamp = ProductTable::createObject()->setName('Desk');
attempt('twin', fn() => verdict($lamp->save()));
attempt('renamed', fn() => [verdict($lamp->setName('Lamp')->save()), $lamp->getId()]);
show('shop_product');
