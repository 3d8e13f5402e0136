<?php

use Bitrix\Main\Application;
use Bitrix\Main\DB\SqlException;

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
        } catch (SqlException) {
            // Уровень закрыт, наверх пойдёт настоящая причина.
        }
        throw $error;
    }
}
