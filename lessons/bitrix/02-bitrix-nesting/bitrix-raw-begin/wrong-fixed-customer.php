<?php

use Bitrix\Main\Application;

function awardPoints(int $customerId, int $points): void
{
    $db = Application::getConnection();
    $db->startTransaction();
    try {
        $db->queryExecute("UPDATE customer SET POINTS = POINTS + $points WHERE ID = 1");
        $db->add('points_log', ['CUSTOMER_ID' => $customerId, 'DELTA' => $points]);
        $db->commitTransaction();
    } catch (\Throwable $error) {
        $db->rollbackTransaction();
        throw $error;
    }
}
