<?php

use Bitrix\Main\Application;

function previewCampaign(array $customerIds, int $points): int
{
    $db = Application::getConnection();
    $db->startTransaction();
    try {
        foreach ($customerIds as $customerId) {
            awardPoints($customerId, $points);
        }

        return (int)$db->queryScalar('SELECT SUM(POINTS) FROM customer');
    } finally {
        $db->rollbackTransaction();
    }
}
