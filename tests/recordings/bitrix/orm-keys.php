<?php
// The forms of a primary key.

use Shop\ProductTable;

require __DIR__ . '/helpers.php';

foreach ([1, '1', '1abc', 0, '', ['ID' => 2], ['NAME' => 'Desk'], [1, 2], [], null, true] as $key) {
    attempt('row ' . json_encode($key), fn() => ProductTable::getRowById($key)['NAME'] ?? null);
}
attempt('update by an array', fn() => ProductTable::update(['ID' => 2], ['STOCK' => 1])->getId());
attempt('ID after a refusal', fn() => [ProductTable::add([])->getId()]);
attempt('ID of a refused update', fn() => ProductTable::update(1, ['NAME' => ''])->getId());
