<?php

namespace Shop;

use Bitrix\Main\Application;

function atomically(callable $work): void
{
    $db = Application::getConnection();
    $db->startTransaction();
    try {
        $work();
        $db->commitTransaction();
    } catch (\Throwable $error) {
        $db->rollbackTransaction();
        throw $error;
    }
}
