<?php

function movePoints(int $fromId, int $toId, int $points): void
{
    CardTable::getEntity()->getConnection()->queryExecute(
        "UPDATE card SET POINTS = POINTS + CASE WHEN ID = $toId THEN $points ELSE -$points END WHERE ID IN ($fromId, $toId)"
    );
}
