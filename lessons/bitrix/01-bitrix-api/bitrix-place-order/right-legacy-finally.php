<?php

function placeOrder(int $productId, int $quantity, string $zone): void
{
    global $DB;

    $delivery = deliveryPrice($zone);
    $isWritten = false;
    $DB->StartTransaction();
    try {
        $DB->Query("INSERT INTO shop_order (PRODUCT_ID, QUANTITY, DELIVERY) VALUES ($productId, $quantity, $delivery)");
        $DB->Query("UPDATE product SET STOCK = STOCK - $quantity WHERE ID = $productId");
        $isWritten = true;
    } finally {
        if ($isWritten) {
            $DB->Commit();
        } else {
            $DB->Rollback();
        }
    }
}
