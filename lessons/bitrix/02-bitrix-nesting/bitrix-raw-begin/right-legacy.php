<?php

function awardPoints(int $customerId, int $points): void
{
    global $DB;

    try {
        $DB->StartTransaction();
        $DB->Query(sprintf('INSERT INTO points_log (CUSTOMER_ID, DELTA) VALUES (%d, %d)', $customerId, $points));
        $DB->Query(sprintf('UPDATE customer SET POINTS = POINTS + %d WHERE ID = %d', $points, $customerId));
        $DB->Commit();
    } catch (\Throwable $error) {
        $DB->Rollback();
        throw new \RuntimeException('Бонусы не начислены', 0, $error);
    }
}
