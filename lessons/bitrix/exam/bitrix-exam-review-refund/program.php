<?php

namespace Shop\Returns;

use Bitrix\Main\Application;
use Bitrix\Main\Web\HttpClient;

function acceptReturn(int $orderId, int $productId, int $quantity): void
{
    $db = Application::getConnection();
    $db->startTransaction();
    try {
        $db->queryExecute("UPDATE product SET STOCK = STOCK + $quantity WHERE ID = $productId");
        ReturnTable::add(['ORDER_ID' => $orderId, 'QUANTITY' => $quantity]); // fault: result
        (new HttpClient())->post('https://crm.example/returns', ['order' => $orderId]); // fault: network
        $db->commitTransaction();
    } catch (Throwable $error) { // fault: class
        $db->rollbackTransaction();
        throw $error;
    }
}
