<?php
// The old kernel and D7 share one counter.

use Bitrix\Main\Application;
use Shop\ProductTable;

require __DIR__ . '/helpers.php';

$db = Application::getConnection();
$DB->StartTransaction();
ProductTable::update(1, ['STOCK' => 1]);
$db->startTransaction();
ProductTable::update(2, ['STOCK' => 2]);
attempt('old rollback', fn() => $DB->Rollback());
attempt('new commit', fn() => $db->commitTransaction());
attempt('old commit', fn() => $DB->Commit());
show('shop_product');
