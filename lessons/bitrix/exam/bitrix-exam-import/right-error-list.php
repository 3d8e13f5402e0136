<?php

use Bitrix\Main\Application;

function importCustomers(array $rows): int
{
    $db = Application::getConnection();
    $history = [];
    $db->startTransaction();
    try {
        foreach ($rows as $row) {
            $added = CustomerTable::add($row);
            if (count($added->getErrors()) === 0) {
                $history[] = sprintf('(%d, %d)', $added->getId(), $row['POINTS']);
            }
        }
        if ($history) {
            $db->queryExecute('INSERT INTO points_log (CUSTOMER_ID, DELTA) VALUES ' . implode(', ', $history));
        }
        $db->commitTransaction();
    } catch (\Throwable $error) {
        $db->rollbackTransaction();
        throw $error;
    }

    return count($history);
}
