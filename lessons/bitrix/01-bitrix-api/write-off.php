<?php

use Bitrix\Main\Application;

$db = Application::getConnection();

$db->startTransaction();
try {
    $db->queryExecute('UPDATE product SET STOCK = STOCK - 1 WHERE ID = 1');
    $db->queryExecute('UPDATE product SET STOCK = STOCK - 4 WHERE ID = 2');
    $db->commitTransaction();
} catch (\Throwable $error) {
    $db->rollbackTransaction();
    throw $error;
}
