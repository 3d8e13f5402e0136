<?php

use Bitrix\Main\Application;

function reloadPrices(array $prices): void
{
    $db = Application::getConnection();
    $values = implode(', ', array_map(fn($id, $price) => sprintf('(%d, %d)', $id, $price), array_keys($prices), $prices));
    $ids = implode(', ', array_map('intval', array_keys($prices)));

    $db->startTransaction();
    try {
        $db->queryExecute("INSERT INTO price (PRODUCT_ID, PRICE) VALUES $values ON DUPLICATE KEY UPDATE PRICE = VALUES(PRICE)");
        $db->queryExecute("DELETE FROM price WHERE PRODUCT_ID NOT IN ($ids)");
        $db->commitTransaction();
    } catch (\Throwable $error) {
        $db->rollbackTransaction();
        throw $error;
    }
}
