<?php
// Aggregates group by themselves, and a filter on one becomes HAVING.

use Bitrix\Main\ORM\Fields;
use Bitrix\Main\ORM\Query\Query;
use Shop\OrderTable;

require __DIR__ . '/helpers.php';

OrderTable::addMulti([['PRODUCT_ID' => 1, 'QUANTITY' => 1], ['PRODUCT_ID' => 1, 'QUANTITY' => 4], ['PRODUCT_ID' => 2, 'QUANTITY' => 2]], true);
$total = fn() => [new Fields\ExpressionField('TOTAL', 'SUM(%s)', 'QUANTITY')];
attempt('implied group', fn() => OrderTable::getList(['select' => ['PRODUCT_ID', 'TOTAL'], 'runtime' => $total(), 'order' => ['TOTAL' => 'DESC']])->fetchAll());
attempt('having', fn() => OrderTable::getList(['select' => ['PRODUCT_ID', 'TOTAL'], 'runtime' => $total(), 'filter' => ['>TOTAL' => 2, '>QUANTITY' => 1]])->fetchAll());
attempt('group', fn() => OrderTable::getList(['select' => ['PRODUCT_ID'], 'group' => ['PRODUCT_ID'], 'order' => ['PRODUCT_ID']])->fetchAll());
attempt('expr', fn() => OrderTable::query()->addSelect(Query::expr()->max('QUANTITY'), 'MOST')->addSelect(Query::expr()->count('ID'), 'CNT')->fetch());
attempt('plain expression', fn() => OrderTable::getRow(['select' => ['ID', new Fields\ExpressionField('TWICE', '%s * 2', 'QUANTITY')], 'order' => ['ID']]));
