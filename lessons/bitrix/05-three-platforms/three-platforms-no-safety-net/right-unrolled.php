<?php

use Bitrix\Main\Application;

function mergeAccounts(int $oldId, int $newId): void
{
    $db = Application::getConnection();
    $db->startTransaction();
    try {
        $db->queryExecute("UPDATE shop_order SET CUSTOMER_ID = $newId WHERE CUSTOMER_ID = $oldId");
        $points = (int)$db->query("SELECT POINTS FROM customer WHERE ID = $oldId FOR UPDATE")->fetch()['POINTS'];
        changePoints($newId, $points);
        changePoints($oldId, -$points);
        $db->commitTransaction();
    } catch (\Throwable $error) {
        $db->rollbackTransaction();
        AddMessage2Log($error);
        throw new \RuntimeException($error->getMessage(), 0, $error);
    }
}
