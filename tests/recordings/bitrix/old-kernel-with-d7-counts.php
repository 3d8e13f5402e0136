<?php
// The count of rows after the old kernel's statement, asked of D7.

use Bitrix\Main\Application;

require __DIR__ . '/helpers.php';

$db = Application::getConnection();
$db->queryExecute('UPDATE shop_product SET STOCK = 1');
$result = $DB->Query('UPDATE shop_product SET STOCK = 2 WHERE ID = 1');
attempt('both', fn() => [$result->AffectedRowsCount(), $db->getAffectedRowsCount()]);
$DB->Query('UPDATE shop_product SET STOCK = 3');
attempt('the older result', fn() => $result->AffectedRowsCount());
