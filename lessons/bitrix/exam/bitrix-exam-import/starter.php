<?php

use Bitrix\Main\Application;

function importCustomers(array $rows): int
{
    $db = Application::getConnection();
    $imported = 0;
    foreach ($rows as $row) {
        $customer = CustomerTable::add(['NAME' => $row['NAME'], 'POINTS' => $row['POINTS']]);
        $db->add('points_log', ['CUSTOMER_ID' => $customer->getId(), 'DELTA' => $row['POINTS']]);
        $imported++;
    }

    return $imported;
}
