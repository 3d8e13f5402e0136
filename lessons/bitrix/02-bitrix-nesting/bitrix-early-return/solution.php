<?php

use Bitrix\Main\Application;

function trySpendPoints(int $customerId, int $points): bool
{
    $db = Application::getConnection();
    $db->startTransaction();
    try {
        $balance = (int)$db->query("SELECT POINTS FROM customer WHERE ID = $customerId FOR UPDATE")->fetch()['POINTS'];
        if ($balance < $points) {
            $db->commitTransaction();

            return false;
        }
        $db->queryExecute("UPDATE customer SET POINTS = POINTS - $points WHERE ID = $customerId");
        $db->add('points_log', ['CUSTOMER_ID' => $customerId, 'DELTA' => -$points]);
        $db->commitTransaction();
    } catch (\Throwable $error) {
        $db->rollbackTransaction();
        throw $error;
    }

    return true;
}
