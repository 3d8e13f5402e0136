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
        try {
            $db->rollbackTransaction();
        } catch (TransactionException) {
            // Вложенный откат уже выполнен.
        }
        throw $error;
    }

    return $value;
}
