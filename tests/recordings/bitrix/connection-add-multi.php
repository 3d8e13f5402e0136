<?php
// Connection::addMulti with rows of different columns.

use Bitrix\Main\Application;

require __DIR__ . '/helpers.php';

$db = Application::getConnection();
attempt('two rows', fn() => $db->addMulti('shop_product', [['NAME' => 'Lamp', 'PRICE' => 5], ['STOCK' => 2, 'NAME' => 'Shelf']]));
attempt('one duplicate', fn() => $db->addMulti('shop_product', [['ID' => 8, 'NAME' => 'Stool'], ['ID' => 1, 'NAME' => 'Twin']]));
show('shop_product');
