<?php
// Select lists, aliases and their faults.

use Shop\ProductTable;

require __DIR__ . '/helpers.php';

foreach ([['NAME'], ['name'], ['TITLE' => 'NAME', 'ID'], ['*', 'COST' => 'PRICE'], ['PRICE' => 'STOCK'], ['NOPE'], []] as $select) {
    attempt(json_encode($select), fn() => ProductTable::getRow(['select' => $select, 'order' => ['ID']]));
}
attempt('by an alias', fn() => ProductTable::getList(['select' => ['COST' => 'PRICE'], 'filter' => ['>COST' => 10], 'order' => ['COST']])->fetchAll());
attempt('unknown parameter', fn() => ProductTable::getList(['where' => []]));
attempt('with a filter', fn() => ProductTable::getByPrimary(1, ['filter' => ['=STOCK' => 0]])->fetch());
