<?php

use Bitrix\Main\Application;
use Bitrix\Main\DB\SqlException;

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
        } catch (SqlException) {
            // Уровень закрыт, наверх пойдёт настоящая причина.
        }
        throw new (get_class($error))($error->getMessage());
    }

    return $value;
}
