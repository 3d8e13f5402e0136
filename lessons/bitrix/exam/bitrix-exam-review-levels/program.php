<?php

use Bitrix\Main\Application;

function expirePoints(array $customerIds): void
{
    $db = Application::getConnection();
    foreach (array_map('intval', $customerIds) as $id) {
        $db->startTransaction();
        try {
            $points = (int)$db->query("SELECT POINTS FROM customer WHERE ID = $id FOR UPDATE")->fetch()['POINTS'];
            if ($points === 0) { // fault: skip
                continue; // fault: skip
            }
            $db->queryExecute("UPDATE customer SET POINTS = 0 WHERE ID = $id");
            $db->add('points_log', ['CUSTOMER_ID' => $id, 'DELTA' => -$points]);
            $db->commitTransaction();
        } catch (\Throwable $error) {
            $db->queryExecute('ROLLBACK'); // fault: raw
            AddMessage2Log($error->getMessage());
        }
    }
}
