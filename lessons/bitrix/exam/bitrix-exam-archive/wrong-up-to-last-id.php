<?php

use Bitrix\Main\Application;

function archiveHistory(): void
{
    $db = Application::getConnection();
    $db->queryExecute('CREATE TABLE IF NOT EXISTS points_archive (ID INT PRIMARY KEY, CUSTOMER_ID INT, DELTA INT)');
    $db->startTransaction();
    try {
        $last = (int)$db->queryScalar('SELECT MAX(ID) FROM points_log');
        $rows = $db->query("SELECT ID, CUSTOMER_ID, DELTA FROM points_log WHERE ID <= $last")->fetchAll();
        foreach ($rows as $row) {
            $db->add('points_archive', $row);
        }
        $db->queryExecute("DELETE FROM points_log WHERE ID <= $last");
        $db->commitTransaction();
    } catch (\Throwable $error) {
        $db->rollbackTransaction();
        throw $error;
    }
}
