<?php
// What counts as empty in a required field.

use Shop\OrderTable;
use Shop\ProductTable;

require __DIR__ . '/helpers.php';

foreach ([0, '0', '', ' ', null, false, 0.0] as $value) {
    attempt(json_encode($value), fn() => [verdict(OrderTable::add(['PRODUCT_ID' => 1, 'QUANTITY' => $value])), verdict(ProductTable::update(1, ['NAME' => $value]))]);
}
attempt('the field', fn() => array_map(fn($error) => $error->getField()->getName(), OrderTable::add(['ID' => 9])->getErrors()));
show('shop_order');
