<?php
// Every frame holds the same large array, which is weighed for each.

function placeOrder(int $productId, int $quantity, string $zone): void
{
    $all = range(1, 50000);
    $descend = function ($a, $b, $c, $d, $e, $f) use (&$descend) {
        $descend($a, $b, $c, $d, $e, $f);
    };
    $descend($all, $all, $all, $all, $all, $all);
}
