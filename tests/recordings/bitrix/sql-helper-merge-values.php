<?php
// An upsert of several rows.

use Bitrix\Main\Application;

require __DIR__ . '/helpers.php';

$db = Application::getConnection();
$helper = $db->getSqlHelper();
$db->queryExecute($helper->prepareMergeValues('shop_product', ['ID'], [['ID' => 1, 'NAME' => 'Table', 'PRICE' => 1], ['ID' => 7, 'NAME' => 'Lamp', 'PRICE' => 2]]));
$db->queryExecute($helper->prepareMergeValues('shop_product', ['ID'], [['ID' => 2, 'NAME' => 'Stool', 'PRICE' => 3]], ['PRICE']));
attempt('nothing to update', fn() => $helper->prepareMerge('shop_product', ['ID'], ['ID' => 1], []));
show('shop_product');
