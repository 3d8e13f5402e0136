<?php

use Bitrix\Main\Application;
use Bitrix\Main\Result;

function ensureSuccess(Result $result): Result
{
    if (!$result->isSuccess()) {
        throw new \RuntimeException(implode('; ', $result->getErrorMessages()));
    }

    return $result;
}

function createOrder(int $customerId, array $quantities): int
{
    $db = Application::getConnection();
    $db->startTransaction();
    try {
        $orderId = ensureSuccess(Shop\OrderTable::add(['CUSTOMER_ID' => $customerId]))->getId();
        foreach ($quantities as $productId => $quantity) {
            ensureSuccess(Shop\ItemTable::add(['ORDER_ID' => $orderId, 'PRODUCT_ID' => $productId, 'QUANTITY' => $quantity]));
        }
        $db->commitTransaction();
    } catch (\Throwable $error) {
        $db->rollbackTransaction();
        throw $error;
    }

    return 1;
}
