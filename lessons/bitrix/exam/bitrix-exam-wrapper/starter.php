<?php

use Bitrix\Main\Application;
use Bitrix\Main\DB\SqlException;
use Bitrix\Main\DB\TransactionException;

function atomically(callable $work): mixed
{
    $db = Application::getConnection();

    return $work();
}
