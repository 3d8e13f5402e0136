<?php
// getCount and count_total.

use Shop\ProductTable;

require __DIR__ . '/helpers.php';

foreach ([[], ['limit' => 1], ['limit' => 5], ['limit' => 1, 'offset' => 4], ['filter' => ['>PRICE' => 60], 'limit' => 1]] as $parameters) {
    attempt(json_encode($parameters), fn() => ProductTable::getList($parameters + ['count_total' => true])->getCount());
}
attempt('not asked for', fn() => ProductTable::getList()->getCount());
attempt('getCount', fn() => [ProductTable::getCount(['>PRICE' => 60]), ProductTable::query()->queryCountTotal()]);
