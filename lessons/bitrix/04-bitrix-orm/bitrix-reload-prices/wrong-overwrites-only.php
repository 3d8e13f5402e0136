<?php

use Bitrix\Main\Application;

function reloadPrices(array $prices): void
{
    $db = Application::getConnection();
    $db->startTransaction();
    try {
        foreach ($prices as $productId => $price) {
            $db->queryExecute("DELETE FROM price WHERE PRODUCT_ID = $productId");
            $db->add('price', ['PRODUCT_ID' => $productId, 'PRICE' => $price]);
        }
        $db->commitTransaction();
    } catch (\Throwable $error) {
        $db->rollbackTransaction();
        throw $error;
    }
}
