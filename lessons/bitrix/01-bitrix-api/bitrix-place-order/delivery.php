<?php

function deliveryPrice(string $zone): int
{
    return match ($zone) {
        'city' => 300,
        'region' => 700,
    };
}
