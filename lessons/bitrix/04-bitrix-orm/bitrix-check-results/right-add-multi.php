<?php

use Bitrix\Main\Application;

function createOrder(int $customerId, array $quantities): int
{
    $db = Application::getConnection();
    $db->startTransaction();
    try {
        $order = Shop\OrderTable::add(['CUSTOMER_ID' => $customerId]);
        if (!$order->isSuccess()) {
            throw new \Bitrix\Main\SystemException($order->getErrorMessages()[0]);
        }
        $rows = [];
        foreach ($quantities as $productId => $quantity) {
            $rows[] = ['ORDER_ID' => $order->getId(), 'PRODUCT_ID' => $productId, 'QUANTITY' => $quantity];
        }
        $lines = Shop\ItemTable::addMulti($rows);
        if (!$lines->isSuccess()) {
            throw new \Bitrix\Main\SystemException(join(', ', $lines->getErrors()));
        }
        $db->commitTransaction();
    } catch (\Throwable $error) {
        $db->rollbackTransaction();
        throw $error;
    }

    return $order->getId();
}
