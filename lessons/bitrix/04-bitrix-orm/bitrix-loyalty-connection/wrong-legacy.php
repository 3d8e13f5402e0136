<?php

use Bitrix\Main\DB\SqlExpression;

function movePoints(int $fromId, int $toId, int $points): void
{
    global $DB;
    $DB->StartTransaction();
    try {
        foreach ([$fromId => -$points, $toId => $points] as $cardId => $delta) {
            $result = CardTable::update($cardId, ['POINTS' => new SqlExpression('?# + ?i', 'POINTS', $delta)]);
            if (!$result->isSuccess()) {
                throw new \RuntimeException(implode('; ', $result->getErrorMessages()));
            }
        }
        $DB->Commit();
    } catch (\Throwable $error) {
        $DB->Rollback();
        throw $error;
    }
}
