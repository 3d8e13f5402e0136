<?php
// With events, addMulti is one statement for each row, and can stop half-way.

use Shop\OrderTable;
use Shop\ProductTable;

require __DIR__ . '/helpers.php';

attempt('with events', fn() => verdict(ProductTable::addMulti([['ID' => 5, 'NAME' => 'Lamp'], ['ID' => 1, 'NAME' => 'Twin'], ['ID' => 6, 'NAME' => 'Shelf']])));
attempt('ID of several', fn() => OrderTable::addMulti([['PRODUCT_ID' => 1, 'QUANTITY' => 1], ['PRODUCT_ID' => 2, 'QUANTITY' => 2]])->getId());
show('shop_product');
show('shop_order');
