<?php
// A result is read once, by any mix of fetch, foreach and fetchAll.

use Bitrix\Main\Application;

require __DIR__ . '/helpers.php';

$db = Application::getConnection();
$db->addMulti('shop_order', array_map(fn($count) => ['PRODUCT_ID' => 1, 'QUANTITY' => $count], [1, 2, 3, 4]));
$result = $db->query('SELECT QUANTITY FROM shop_order ORDER BY ID');
attempt('first', fn() => [$result->getSelectedRowsCount(), $result->fetch()]);
foreach ($result as $at => $row) {
    echo "$at => {$row['QUANTITY']}\n";
    break;
}
attempt('rest', fn() => [$result->fetchAll(), $result->fetch(), $result->fetchAll()]);
attempt('count', fn() => $result->getCount());
