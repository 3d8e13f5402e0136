<?php

use Bitrix\Main\Application;

function placeOrder(int $productId, int $quantity, string $zone): void
{
    $db = Application::getConnection();

    $db->startTransaction();
    try {
        $db->queryExecute("UPDATE product SET STOCK = STOCK - $quantity WHERE ID = $productId");
        $delivery = deliveryPrice($zone);
        $db->add('shop_order', ['PRODUCT_ID' => 1, 'QUANTITY' => $quantity, 'DELIVERY' => $delivery]);
        $db->commitTransaction();
    } catch (\Throwable $error) {
        $db->rollbackTransaction();
        throw $error;
    }
}
