<?php

use Bitrix\Main\Application;
use Bitrix\Main\DB\TransactionException;

function changePoints(int $customerId, int $delta): void
{
    $db = Application::getConnection();
    $db->startTransaction();
    try {
        $db->queryExecute("UPDATE customer SET POINTS = POINTS + $delta WHERE ID = $customerId");
        $db->add('points_log', ['CUSTOMER_ID' => $customerId, 'DELTA' => $delta]);
        $db->commitTransaction();
    } catch (\Throwable $error) {
        try {
            $db->rollbackTransaction();
        } catch (TransactionException) {
            // Вложенный откат уже выполнен.
        }
        throw $error;
    }
}
