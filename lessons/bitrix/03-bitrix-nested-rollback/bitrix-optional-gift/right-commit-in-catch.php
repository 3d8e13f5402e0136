<?php

use Bitrix\Main\Application;

function payOrder(int $orderId, int $giftId): void
{
    $db = Application::getConnection();
    $db->startTransaction();
    try {
        $db->queryExecute("UPDATE shop_order SET STATUS = 'paid' WHERE ID = $orderId");
        addGift($orderId, $giftId);
        $db->commitTransaction();
    } catch (NoGiftsLeft) {
        // Заказ нужен и без подарка.
        $db->commitTransaction();
    } catch (\Throwable $error) {
        $db->rollbackTransaction();
        throw $error;
    }
}
