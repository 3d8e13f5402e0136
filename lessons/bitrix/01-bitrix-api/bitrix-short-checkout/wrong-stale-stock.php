<?php

use Bitrix\Main\Application;

function checkout(int $productId, int $quantity, string $email): void
{
    $db = Application::getConnection();

    $delivery = askCarrier($productId, $quantity);

    $db->startTransaction();
    try {
        $stock = $db->queryScalar("SELECT STOCK FROM product WHERE ID = $productId") - $quantity;
        $db->queryExecute("UPDATE product SET STOCK = $stock WHERE ID = $productId");
        $db->add('shop_order', ['PRODUCT_ID' => $productId, 'QUANTITY' => $quantity, 'DELIVERY' => $delivery]);
        $db->commitTransaction();
    } catch (\Throwable $error) {
        $db->rollbackTransaction();
        throw $error;
    }

    notifyCustomer($email);
}
