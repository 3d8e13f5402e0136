<?php

use Bitrix\Main\Web\HttpClient;

function tellWarehouse(int $orderId): void
{
    AddMessage2Log("cancel #$orderId");
    if ((new HttpClient())->post('https://warehouse.example/cancel', ['order' => $orderId]) === false) {
        AddMessage2Log('Склад не отвечает');
    }
}
