<?php

use Bitrix\Main\Application;

function trySpendPoints(int $customerId, int $points): bool
{
    $db = Application::getConnection();
    $db->startTransaction();
    try {
        $db->queryExecute("UPDATE customer SET POINTS = POINTS - $points WHERE ID = $customerId AND POINTS >= $points");
        $isSpent = $db->getAffectedRowsCount() === 1;
        if ($isSpent) {
            $db->add('points_log', ['CUSTOMER_ID' => $customerId, 'DELTA' => -$points]);
        }
        $db->commitTransaction();
    } catch (\Throwable $error) {
        $db->rollbackTransaction();
        throw $error;
    }

    return $isSpent;
}
