<?php

use Bitrix\Main\Application;
use Bitrix\Main\DB\TransactionException;

$db = Application::getConnection();
$award = fn($id, $points) => $db->query(
    "UPDATE customer SET POINTS = POINTS + $points WHERE ID = $id"
);

$db->startTransaction();
$award(1, 10);

$db->startTransaction();
$award(2, 20);
try {
    $db->rollbackTransaction();
} catch (TransactionException) {
}

$award(1, 5);
$db->commitTransaction();
