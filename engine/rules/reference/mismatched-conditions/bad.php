<?php

namespace Shop;

use Bitrix\Main\Application;

function saveOrder(int $id, bool $atomic): void
{
    $db = Application::getConnection();
    if ($atomic) {
        $db->startTransaction();
    }
    try {
        $db->queryExecute("UPDATE shop_order SET PAID = 'Y' WHERE ID = {$id}");
        $db->queryExecute("DELETE FROM shop_reserve WHERE ORDER_ID = {$id}");
        $db->commitTransaction();
    } catch (\Throwable $error) {
        $db->rollbackTransaction();
        throw $error;
    }
}
