<?php
// An ID that is null, zero or a text.

use Shop\OrderTable;

require __DIR__ . '/helpers.php';

foreach ([null, 0, '7', 'abc'] as $id) {
    attempt(json_encode($id), fn() => OrderTable::add(['ID' => $id, 'PRODUCT_ID' => 1, 'QUANTITY' => 1])->getId());
}
show('shop_order');
