<?php

use Bitrix\Main\Application;

function placeOrder(int $productId, int $quantity, string $zone): void
{
    $db = Application::getConnection();

    $db->startTransaction();
    try {
        $stock = $db->queryScalar("SELECT STOCK FROM product WHERE ID = $productId") - $quantity;
        $db->queryExecute("UPDATE product SET STOCK = $stock WHERE ID = $productId");
        $delivery = deliveryPrice($zone);
        $db->add('shop_order', ['PRODUCT_ID' => $productId, 'QUANTITY' => $quantity, 'DELIVERY' => $delivery]);
        $db->commitTransaction();
    } catch (\Throwable $error) {
        $db->rollbackTransaction();
        throw $error;
    }
}
