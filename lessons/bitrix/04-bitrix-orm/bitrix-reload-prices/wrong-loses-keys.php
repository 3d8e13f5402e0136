<?php

use Bitrix\Main\Application;

function reloadPrices(array $prices): void
{
    $db = Application::getConnection();
    $db->startTransaction();
    try {
        $db->queryExecute('DELETE FROM price');
        foreach (array_values($prices) as $productId => $price) {
            $db->add('price', ['PRODUCT_ID' => $productId, 'PRICE' => $price]);
        }
        $db->commitTransaction();
    } catch (\Throwable $error) {
        $db->rollbackTransaction();
        throw $error;
    }
}
