<?php

use Bitrix\Main\Application;

function confirmOrder(int $orderId, int $customerId, int $points): void
{
    $db = Application::getConnection();
    $db->startTransaction();
    try {
        $status = trySpendPoints($customerId, $points) ? 'paid' : 'invoiced';
        $db->queryExecute("UPDATE shop_order SET STATUS = '$status' WHERE ID = $orderId");
        $db->commitTransaction();
    } catch (\Throwable $error) {
        $db->rollbackTransaction();
        throw $error;
    }
}
