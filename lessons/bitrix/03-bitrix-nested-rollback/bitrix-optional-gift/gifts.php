<?php

use Bitrix\Main\Application;
use Bitrix\Main\DB\SqlException;

class NoGiftsLeft extends \RuntimeException
{
}

function addGift(int $orderId, int $giftId): void
{
    $db = Application::getConnection();
    $db->startTransaction();
    try {
        $db->add('order_gift', ['ORDER_ID' => $orderId, 'GIFT_ID' => $giftId]);
        $db->queryExecute("UPDATE gift SET STOCK = STOCK - 1 WHERE ID = $giftId AND STOCK > 0");
        if ($db->getAffectedRowsCount() === 0) {
            throw new NoGiftsLeft('Подарки закончились');
        }
        $db->commitTransaction();
    } catch (\Throwable $error) {
        try {
            $db->rollbackTransaction();
        } catch (SqlException) {
            // Уровень закрыт, наверх пойдёт настоящая причина.
        }
        throw $error;
    }
}
