<?php

use Bitrix\Main\Application;

function payOrder(int $orderId, int $giftId): void
{
    $db = Application::getConnection();
    $db->startTransaction();
    try {
        $db->queryExecute("UPDATE shop_order SET STATUS = 'paid' WHERE ID = $orderId");
        try {
            addGift($orderId, $giftId);
        } catch (NoGiftsLeft) {
            // Заказ нужен и без подарка.
        }
        $db->commitTransaction();
    } catch (\Throwable $error) {
        $db->rollbackTransaction();
        throw new \RuntimeException('Оплата не прошла');
    }
}
