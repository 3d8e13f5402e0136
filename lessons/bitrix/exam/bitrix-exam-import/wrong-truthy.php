<?php

use Bitrix\Main\Application;

function importCustomers(array $rows): int
{
    $db = Application::getConnection();
    $imported = 0;
    $db->startTransaction();
    try {
        foreach ($rows as $row) {
            $customer = CustomerTable::add(['NAME' => $row['NAME'], 'POINTS' => $row['POINTS']]);
            if (!$customer) {
                continue;
            }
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
