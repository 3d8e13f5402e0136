<?php
// Decodes many small objects.

function placeOrder(int $productId, int $quantity, string $zone): void
{
    $json = '[' . str_repeat('{"a":1},', 20000) . '0]';
    while (true) {
        json_decode($json, true);
    }
}
