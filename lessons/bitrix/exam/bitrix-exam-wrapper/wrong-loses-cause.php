<?php

use Bitrix\Main\Application;
use Bitrix\Main\DB\TransactionException;

function atomically(callable $work): mixed
{
    $db = Application::getConnection();
    $db->startTransaction();
    try {
        $value = $work();
        $db->commitTransaction();
    } catch (\Throwable $error) {
        $db->rollbackTransaction();
        throw $error;
    }

    return $value;
}
