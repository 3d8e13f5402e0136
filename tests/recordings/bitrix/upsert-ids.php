<?php
// The new ID and the count after upserts.

use Bitrix\Main\Application;

require __DIR__ . '/helpers.php';

$db = Application::getConnection();
$helper = $db->getSqlHelper();
$db->createIndex('shop_product', 'ux_name', ['NAME'], null, 'UNIQUE');
foreach (['Chair', 'Lamp', 'Lamp'] as $name) {
    $db->queryExecute($helper->prepareMerge('shop_product', ['NAME'], ['NAME' => $name], ['STOCK' => 1])[0]);
    attempt($name, fn() => [$db->getAffectedRowsCount(), $db->getInsertedId()]);
}
show('shop_product');
