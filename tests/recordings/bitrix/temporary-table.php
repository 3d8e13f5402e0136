<?php
// A temporary table belongs to its connection.

use Bitrix\Main\Application;

require __DIR__ . '/helpers.php';

$db = Application::getConnection();
$db->startTransaction();
$db->queryExecute('CREATE TEMPORARY TABLE shop_scratch (ID INT PRIMARY KEY)');
attempt('insert', fn() => $db->queryExecute('INSERT INTO shop_scratch SELECT ID FROM shop_product'));
attempt('exists', fn() => $db->isTableExists('shop_scratch'));
attempt('other', fn() => Application::getConnection('archive')->queryScalar('SELECT COUNT(*) FROM shop_scratch'));
$db->rollbackTransaction();
attempt('after', fn() => $db->queryScalar('SELECT COUNT(*) FROM shop_scratch'));
