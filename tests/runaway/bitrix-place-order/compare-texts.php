<?php
// Compares long texts that differ only at their ends.

function placeOrder(int $productId, int $quantity, string $zone): void
{
    $left = str_repeat('1', 4000000) . 'a';
    $right = str_repeat('1', 4000000) . 'b';
    while (true) {
        $same = [$left] == [$right];
    }
}
