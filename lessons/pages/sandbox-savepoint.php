<?php
use Bitrix\Main\Application;
use Bitrix\Main\DB\TransactionException;
use Shop\ProductTable;

$db = Application::getConnection();
$db->startTransaction();
ProductTable::update(1, ['PRICE' => 120]);

$db->startTransaction();
ProductTable::update(2, ['PRICE' => 60]);
try {
    $db->rollbackTransaction();
} catch (TransactionException $e) {
    echo $e->getMessage();
}

$db->commitTransaction();
