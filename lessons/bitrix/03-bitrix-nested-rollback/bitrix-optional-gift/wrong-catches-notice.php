<?php

use Bitrix\Main\Application;
use Bitrix\Main\DB\TransactionException;

function payOrder(int $orderId, int $giftId): void
{
    $db = Application::getConnection();
    $db->startTransaction();
    try {
        $db->queryExecute("UPDATE shop_order SET STATUS = 'paid' WHERE ID = $orderId");
        try {
            addGift($orderId, $giftId);
        } catch (TransactionException) {
            // Заказ нужен и без подарка.
        }
        $db->commitTransaction();
    } catch (\Throwable $error) {
        $db->rollbackTransaction();
        throw $error;
    }
}
