<?php

use Bitrix\Main\Application;

function movePoints(int $fromId, int $toId, int $points): void
{
    $db = Application::getConnection(CardTable::getConnectionName());
    $db->startTransaction();
    try {
        foreach ([$fromId => -$points, $toId => $points] as $cardId => $delta) {
            $result = CardTable::update($cardId, ['POINTS' => CardTable::getRowById($cardId)['POINTS'] + $delta]);
            if (!$result->isSuccess()) {
                throw new \RuntimeException(implode('; ', $result->getErrorMessages()));
            }
        }
        $db->commitTransaction();
    } catch (\Throwable $error) {
        $db->rollbackTransaction();
        throw $error;
    }
}
