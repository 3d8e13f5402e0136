<?php

use Bitrix\Main\Application;

function spendPoints(int $customerId, int $points): void
{
    $db = Application::getConnection();
    $db->startTransaction();
    try {
        $db->queryExecute("UPDATE customer SET POINTS = POINTS - $points WHERE ID = $customerId");
        $db->add('points_log', ['CUSTOMER_ID' => $customerId, 'DELTA' => -$points]);
        $db->commitTransaction();
    } catch (\Throwable $error) {
        $db->rollbackTransaction();
        throw $error;
    }
}

function payWithPoints(int $orderId, int $customerId, int $points): void
{
    $db = Application::getConnection();
    $db->startTransaction();
    try {
        spendPoints($customerId, $points);
        $db->queryExecute("UPDATE shop_order SET STATUS = 'paid' WHERE ID = $orderId");
        $db->commitTransaction();
    } catch (\Throwable $error) {
        $db->rollbackTransaction();
        throw $error;
    }
}
