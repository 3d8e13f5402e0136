<?php

use Bitrix\Main\Application;

function movePoints(int $fromId, int $toId, int $points): void
{
    $db = Application::getConnection();
    $db->startTransaction();
    try {
        foreach ([$fromId => -$points, $toId => $points] as $cardId => $delta) {
            $db->queryExecute("UPDATE card SET POINTS = POINTS + $delta WHERE ID = $cardId");
        }
        $db->commitTransaction();
    } catch (\Throwable $error) {
        $db->rollbackTransaction();
        throw $error;
    }
}
