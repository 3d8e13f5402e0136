<?php
// The codes and texts of the main module's exceptions.

use Bitrix\Main;
use Bitrix\Main\DB;

require __DIR__ . '/helpers.php';

foreach ([
    new Main\SystemException('a', 5), new Main\ArgumentException('a', 'p'), new Main\ArgumentNullException('p'),
    new Main\ArgumentOutOfRangeException('p', 1, 5), new Main\ArgumentOutOfRangeException('p', 1), new Main\ArgumentOutOfRangeException('p', null, 5),
    new Main\ArgumentOutOfRangeException('p', [1, 2]), new Main\ArgumentOutOfRangeException('p'),
    new Main\ArgumentTypeException('p', 'int'), new Main\ArgumentTypeException('p'), new Main\ObjectPropertyException('p'),
    new Main\ObjectException('a'), new Main\ObjectNotFoundException('a'), new Main\InvalidOperationException('a'),
    new Main\NotSupportedException('a'), new Main\NotImplementedException('a'), new Main\AccessDeniedException('a'), new Main\AccessDeniedException(),
    new DB\SqlException('a', 'b'), new DB\TransactionException('a'), new DB\ConnectionException('a'),
] as $error) {
    echo get_class($error), ' ', $error->getCode(), ' ', $error->getMessage(), "\n";
}
