<?php

use Bitrix\Main\Application;

function importCustomers(array $rows): int
{
    $db = Application::getConnection();
    $imported = 0;
    $db->startTransaction();
    try {
        foreach ($rows as $row) {
            $db->startTransaction();
            try {
                $customer = CustomerTable::add(['NAME' => $row['NAME'], 'POINTS' => $row['POINTS']]);
                if (!$customer->isSuccess()) {
                    throw new \DomainException(implode('; ', $customer->getErrorMessages()));
                }
                $db->add('points_log', ['CUSTOMER_ID' => $customer->getId(), 'DELTA' => $row['POINTS']]);
                $db->commitTransaction();
                $imported++;
            } catch (\Throwable $error) {
                try {
                    $db->rollbackTransaction();
                } catch (\Bitrix\Main\DB\SqlException) {
                    // Вложенный откат уже выполнен.
                }
                if (!$error instanceof \DomainException) {
                    throw $error;
                }
            }
        }
        $db->commitTransaction();
    } catch (\Throwable $error) {
        $db->rollbackTransaction();
        throw $error;
    }

    return $imported;
}
