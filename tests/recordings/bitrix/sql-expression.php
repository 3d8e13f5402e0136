<?php
// The marks of SqlExpression.

use Bitrix\Main\DB\SqlExpression;
use Bitrix\Main\Type;

require __DIR__ . '/helpers.php';

$date = new Type\DateTime('31.01.2025 10:00:00');
foreach ([
    ['? ?s ?i ?f', 5, "it's", '7x', '1.50'], ['?# ?#', 'STOCK', 'Name'], ['? ?i ?s', null, null, null],
    ['?i ?i', 1], ['a \? ?i', 2], ['?s', $date], ['?v', 'STOCK'], ['?s', true],
] as $arguments) {
    echo new SqlExpression(...$arguments), "\n";
}
