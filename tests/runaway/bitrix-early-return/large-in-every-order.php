<?php
// Changes a large array at each step, so that every state has its own copy.

function trySpendPoints(int $customerId, int $points): bool
{
    $db = \Bitrix\Main\Application::getConnection();
    $all = range(1, 20000);
    for ($step = 0; $step < 30; $step++) {
        $all[] = $db->queryScalar('SELECT POINTS FROM customer');
        $db->queryExecute("UPDATE customer SET POINTS = (POINTS * 2 + $step) % 1009");
    }

    return true;
}
