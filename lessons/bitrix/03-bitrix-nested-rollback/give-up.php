<?php

use Bitrix\Main\DB\TransactionException;

$db = \Bitrix\Main\Application::getConnection();
$db->startTransaction();
$db->query("UPDATE shop_order SET STATUS = 'paid' WHERE ID = 1");

$db->startTransaction();
$db->query('UPDATE customer SET POINTS = 0 WHERE ID = 1');
try {
    $db->rollbackTransaction();
} catch (TransactionException $notice) {
    $db->rollbackTransaction();
}
