<?php

use Bitrix\Main\Application;

function archiveHistory(): void
{
    $db = Application::getConnection();
    $db->queryExecute('CREATE TABLE IF NOT EXISTS points_archive (ID INT PRIMARY KEY, CUSTOMER_ID INT, DELTA INT)');
    $db->startTransaction();
    try {
        $db->queryExecute('INSERT INTO points_archive SELECT ID, CUSTOMER_ID, DELTA FROM points_log');
        $db->queryExecute('DELETE FROM points_log');
        $db->commitTransaction();
    } catch (\Throwable $error) {
        $db->rollbackTransaction();
        throw $error;
    }
}
