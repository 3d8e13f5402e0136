<?php

use Bitrix\Main\Application;
use Bitrix\Main\Web\HttpClient;

function sellOne(): void
{
    Application::getConnection()->queryExecute('UPDATE product SET STOCK = STOCK - 1 WHERE ID = 1');
}

function sellWithQuote(): void
{
    $db = Application::getConnection();
    $db->startTransaction();
    try {
        sellOne();
        (new HttpClient())->get('https://carrier.example/quote');
        $db->commitTransaction();
    } catch (\Throwable $error) {
        $db->rollbackTransaction();
        throw $error;
    }
}
