<?php

use Bitrix\Main\Application;

function reloadPrices(array $prices): void
{
    $db = Application::getConnection();
    $db->startTransaction();
    try {
        $db->queryExecute('DELETE FROM price WHERE PRODUCT_ID NOT IN (' . implode(',', array_keys($prices)) . ')');
        foreach ($prices as $productId => $price) {
            $db->queryExecute("UPDATE price SET PRICE = $price WHERE PRODUCT_ID = $productId");
            if ($db->getAffectedRowsCount() === 0) {
                $db->add('price', ['PRODUCT_ID' => $productId, 'PRICE' => $price]);
            }
        }
        $db->commitTransaction();
    } catch (\Throwable $error) {
        $db->rollbackTransaction();
        throw $error;
    }
}
