<?php

use Bitrix\Main\Application;

function payOrder(int $orderId, int $giftId): void
{
    $db = Application::getConnection();
    $db->startTransaction();
    try {
        $left = (int)$db->query("SELECT STOCK FROM gift WHERE ID = $giftId FOR UPDATE")->fetch()['STOCK'];
        if ($left > 0) {
            addGift($orderId, $giftId);
        }
        $db->queryExecute("UPDATE shop_order SET STATUS = 'paid' WHERE ID = $orderId");
        $db->commitTransaction();
    } catch (\Throwable $error) {
        $db->rollbackTransaction();
        throw $error;
    }
}
