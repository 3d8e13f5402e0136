<?php

namespace Shop;

use Bitrix\Main\Application;

function saveOrder(int $id): void
{
    $db = Application::getConnection();
    $db->startTransaction();
    try {
        $result = OrderTable::update($id, ['PAID' => 'Y']);
        if (!$result->isSuccess()) {
            throw new \RuntimeException(implode('; ', $result->getErrorMessages()));
        }
        $db->queryExecute("DELETE FROM shop_reserve WHERE ORDER_ID = {$id}");
        $db->commitTransaction();
    } catch (\Throwable $error) {
        $db->rollbackTransaction();
        throw $error;
    }
}
