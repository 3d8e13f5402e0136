<?php

use Bitrix\Main\Application;

function atomically(callable $work): void
{
    Application::getConnection()->startTransaction();
    try {
        $work(Application::getConnection());
    } catch (\Throwable $error) {
        Application::getConnection()->rollbackTransaction();
        throw $error;
    }
    Application::getConnection()->commitTransaction();
}

function checkout(int $productId, int $quantity, string $email): void
{
    $order = ['PRODUCT_ID' => $productId, 'QUANTITY' => $quantity, 'DELIVERY' => askCarrier($productId, $quantity)];
    atomically(function ($db) use ($order) {
        $db->add('shop_order', $order);
        $db->queryExecute("UPDATE product SET STOCK = STOCK - {$order['QUANTITY']} WHERE ID = {$order['PRODUCT_ID']}");
    });
    notifyCustomer($email);
}
