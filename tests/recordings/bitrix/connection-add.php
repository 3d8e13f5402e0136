<?php
// Connection::add converts each value by its column, and drops unknown columns.

use Bitrix\Main\Application;

require __DIR__ . '/helpers.php';

$db = Application::getConnection();
attempt('plain', fn() => $db->add('shop_product', ['NAME' => "O'Neil \\ \"x\"", 'PRICE' => '12abc', 'STOCK' => 3.9]));
attempt('lower case and unknown', fn() => $db->add('shop_product', ['name' => 'Lamp', 'NOPE' => 1]));
attempt('own ID', fn() => $db->add('shop_product', ['ID' => 10, 'NAME' => 'Shelf', 'PRICE' => true]));
attempt('too large', fn() => $db->add('shop_product', ['ID' => 11, 'NAME' => 5, 'PRICE' => 99999999999]));
attempt('null', fn() => $db->add('shop_product', ['NAME' => null]));
attempt('no table', fn() => $db->add('shop_nothing', ['NAME' => 'x']));
show('shop_product');
