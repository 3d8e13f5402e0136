<?php

use Bitrix\Main\Web\HttpClient;

function askCarrier(int $productId, int $quantity): int
{
    $price = (new HttpClient())->get("https://carrier.example/quote?product=$productId&quantity=$quantity");
    if ($price === false) {
        throw new \RuntimeException('Перевозчик не отвечает');
    }

    return (int)$price;
}

function notifyCustomer(string $email): void
{
    if (!mail($email, 'Заказ принят', 'Спасибо за покупку')) {
        AddMessage2Log('Письмо не отправлено');
    }
}
