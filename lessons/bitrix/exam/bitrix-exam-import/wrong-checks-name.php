<?php

use Bitrix\Main\Application;

function importCustomers(array $rows): int
{
    $db = Application::getConnection();
    $imported = 0;
    $db->startTransaction();
    try {
        foreach ($rows as $row) {
            if (empty($row['NAME'])) {
                continue;
            }
            $customer = CustomerTable::add(['NAME' => $row['NAME'], 'POINTS' => $row['POINTS']]);
            $db->add('points_log', ['CUSTOMER_ID' => $customer->getId(), 'DELTA' => $row['POINTS']]);
            $imported++;
        }
        $db->commitTransaction();
    } catch (\Throwable $error) {
        $db->rollbackTransaction();
        throw $error;
    }

    return $imported;
}
