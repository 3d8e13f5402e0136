<?php
// What the driver remembers of a statement that failed.

use Bitrix\Main\Application;

require __DIR__ . '/helpers.php';

$db = Application::getConnection();
$db->add('shop_order', ['PRODUCT_ID' => 1, 'QUANTITY' => 1]);
attempt('duplicate', fn() => $db->add('shop_product', ['ID' => 1, 'NAME' => 'Twin']));
attempt('code', fn() => $db->getErrorCode());
attempt('count', fn() => $db->getAffectedRowsCount());
$db->query('SELECT 1');
attempt('code after a good statement', fn() => $db->getErrorCode());
