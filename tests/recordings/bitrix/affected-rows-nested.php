<?php
// An inner commit sends nothing, so it leaves the count alone.

use Bitrix\Main\Application;

require __DIR__ . '/helpers.php';

$db = Application::getConnection();
$db->startTransaction();
$db->queryExecute('UPDATE shop_product SET STOCK = 0');
$db->startTransaction();
attempt('after a savepoint', fn() => $db->getAffectedRowsCount());
$db->queryExecute('UPDATE shop_product SET STOCK = 1');
$db->commitTransaction();
attempt('after an inner commit', fn() => $db->getAffectedRowsCount());
$db->rollbackTransaction();
attempt('after a rollback', fn() => $db->getAffectedRowsCount());
