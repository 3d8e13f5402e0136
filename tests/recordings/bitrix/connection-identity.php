<?php
// One object for each name.

use Bitrix\Main\Application;
use Bitrix\Main\DB;
use Shop\ProductTable;

require __DIR__ . '/helpers.php';

$db = Application::getConnection();
attempt('same', fn() => [$db === Application::getConnection('default'), $db === Application::getInstance()->getConnectionPool()->getConnection(), $db === ProductTable::getEntity()->getConnection(), $db === Application::getConnection('archive')]);
attempt('kind', fn() => [$db->getType(), get_class($db), $db instanceof DB\MysqlCommonConnection, $DB->type]);
attempt('foreign method', fn() => $db->beginTransaction());
