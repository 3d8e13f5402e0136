<?php

use Bitrix\Main\Application;

function cancelOrder(int $orderId): void
{
    $db = Application::getConnection();
    $db->startTransaction();
    try {
        $order = $db->query("SELECT * FROM shop_order WHERE ID = $orderId FOR UPDATE")->fetch();
        if ($order['STATUS'] === 'cancelled') {
            $db->commitTransaction();

            return;
        }
        $db->queryExecute("UPDATE shop_order SET STATUS = 'cancelled' WHERE ID = $orderId");
        $stock = $db->queryScalar("SELECT STOCK FROM product WHERE ID = {$order['PRODUCT_ID']}") + $order['QUANTITY'];
        $db->queryExecute("UPDATE product SET STOCK = $stock WHERE ID = {$order['PRODUCT_ID']}");
        $db->commitTransaction();
    } catch (\Throwable $error) {
        $db->rollbackTransaction();
        throw $error;
    }

    tellWarehouse($orderId);
}
