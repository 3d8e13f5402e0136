<?php

namespace Shop;

use Bitrix\Main\Application;

function saveOrder(int $id): void
{
    $db = Application::getConnection();
    $db->startTransaction();
    try {
        $db->queryExecute("UPDATE shop_order SET PAID = 'Y' WHERE ID = {$id}");
        Application::getConnection('stock')->queryExecute("DELETE FROM shop_reserve WHERE ORDER_ID = {$id}");
        $db->commitTransaction();
    } catch (\Throwable $error) {
        $db->rollbackTransaction();
        throw $error;
    }
}
