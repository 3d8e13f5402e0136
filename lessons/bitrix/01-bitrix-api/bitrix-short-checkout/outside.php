<?php

use Bitrix\Main\Web\HttpClient;

function askCarrier(int $productId, int $quantity): int
{
    $price = (new HttpClient())->get("https://carrier.example/quote?product=$productId");
    if ($price === false) {
        throw new \RuntimeException('Перевозчик не отвечает');
    }

    return (int)$price * $quantity;
}

function notifyCustomer(string $email): void
{
    $sent = mail($email, 'Заказ принят', 'Спасибо за покупку');
    AddMessage2Log($email . ': ' . ($sent ? 'Письмо отправлено' : 'Письмо не отправлено'));
}
