<?php

use Bitrix\Main\Application;
use Bitrix\Main\DB\TransactionException;

function atomically(callable $work): mixed
{
    $db = Application::getConnection();
    $db->startTransaction();
    try {
        $value = $work();
    } catch (\Throwable $error) {
        try {
            $db->rollbackTransaction();
        } finally {
            throw $error;
        }
    }
    $db->commitTransaction();

    return $value;
}
