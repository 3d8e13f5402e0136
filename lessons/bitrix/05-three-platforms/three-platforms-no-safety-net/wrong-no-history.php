<?php

use Bitrix\Main\Application;

function mergeAccounts(int $oldId, int $newId): void
{
    $db = Application::getConnection();
    $db->startTransaction();
    try {
        $points = (int)$db->query("SELECT POINTS FROM customer WHERE ID = $oldId FOR UPDATE")->fetch()['POINTS'];
        $db->queryExecute("UPDATE customer SET POINTS = 0 WHERE ID = $oldId");
        $db->queryExecute("UPDATE customer SET POINTS = POINTS + $points WHERE ID = $newId");
        $db->queryExecute("UPDATE shop_order SET CUSTOMER_ID = $newId WHERE CUSTOMER_ID = $oldId");
        $db->commitTransaction();
    } catch (\Throwable $error) {
        $db->rollbackTransaction();
        AddMessage2Log($error->getMessage());
        throw $error;
    }
}
