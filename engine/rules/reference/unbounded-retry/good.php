<?php

namespace Shop;

use Bitrix\Main\Application;

function saveOrder(int $id): void
{
    $db = Application::getConnection();
    for ($attempt = 1; ; $attempt++) {
        $db->startTransaction();
        try {
            $db->queryExecute("UPDATE shop_order SET PAID = 'Y' WHERE ID = {$id}");
            $db->queryExecute("DELETE FROM shop_reserve WHERE ORDER_ID = {$id}");
            $db->commitTransaction();
            return;
        } catch (\Throwable $error) {
            $db->rollbackTransaction();
            if ($attempt === 3) {
                throw $error;
            }
        }
    }
}
