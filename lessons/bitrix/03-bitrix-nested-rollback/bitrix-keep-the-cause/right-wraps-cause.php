<?php

use Bitrix\Main\Application;
use Bitrix\Main\DB\SqlException;
use Bitrix\Main\DB\TransactionException;

function spendPoints(int $customerId, int $points): void
{
    $db = Application::getConnection();
    $db->startTransaction();
    try {
        $balance = (int)$db->query("SELECT POINTS FROM customer WHERE ID = $customerId FOR UPDATE")->fetch()['POINTS'];
        if ($balance < $points) {
            throw new \DomainException('Не хватает бонусов');
        }
        $db->queryExecute("UPDATE customer SET POINTS = POINTS - $points WHERE ID = $customerId");
        $db->add('points_log', ['CUSTOMER_ID' => $customerId, 'DELTA' => -$points]);
        $db->commitTransaction();
    } catch (\Throwable $error) {
        try {
            $db->rollbackTransaction();
        } catch (SqlException $notice) {
            throw new \RuntimeException('Операция отменена', 0, $error);
        }
        throw $error;
    }
}

function payWithPoints(int $orderId, int $customerId, int $points): void
{
    $db = Application::getConnection();
    $db->startTransaction();
    try {
        $db->queryExecute("UPDATE shop_order SET STATUS = 'paid' WHERE ID = $orderId");
        spendPoints($customerId, $points);
        $db->commitTransaction();
    } catch (\Throwable $error) {
        try {
            $db->rollbackTransaction();
        } catch (SqlException $notice) {
            throw new \RuntimeException('Операция отменена', 0, $error);
        }
        throw $error;
    }
}
