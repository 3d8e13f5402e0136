<?php

use Bitrix\Main\Web\HttpClient;

function tellWarehouse(int $orderId): void
{
    if ((new HttpClient())->post('https://warehouse.example/cancel', ['order' => $orderId]) === false) {
        AddMessage2Log('Склад не отвечает');
    }
}
