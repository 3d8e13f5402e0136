<?php
use Bitrix\Main\Application;
use Shop\OrderTable;
use Shop\ProductTable;

function buy(int $productId, int $quantity): void
{
    $db = Application::getConnection();
    $db->startTransaction();
    try {
        $stock = (int)$db->queryScalar("SELECT STOCK FROM shop_product WHERE ID = $productId");
        if ($stock < $quantity) {
            throw new RuntimeException('Not enough stock');
        }
        ProductTable::update($productId, ['STOCK' => $stock - $quantity]);
        OrderTable::add(['PRODUCT_ID' => $productId, 'QUANTITY' => $quantity]);
        $db->commitTransaction();
    } catch (Throwable $e) {
        $db->rollbackTransaction();
        throw $e;
    }
}
