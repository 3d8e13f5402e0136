<?php

use Bitrix\Main\Application;

function cancelOrder(int $orderId): void
{
    $db = Application::getConnection();
    $order = $db->query("SELECT * FROM shop_order WHERE ID = $orderId FOR UPDATE")->fetch();
    if ($order['STATUS'] === 'cancelled') {
        return;
    }
    $db->queryExecute("UPDATE shop_order SET STATUS = 'cancelled' WHERE ID = $orderId");
    tellWarehouse($orderId);
    $db->queryExecute("UPDATE product SET STOCK = STOCK + {$order['QUANTITY']} WHERE ID = {$order['PRODUCT_ID']}");
}
