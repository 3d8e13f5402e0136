<?php
// A generator reads and writes inside the caller's transaction.

use Bitrix\Main\Application;
use Shop\OrderTable;
use Shop\ProductTable;

require __DIR__ . '/helpers.php';

$db = Application::getConnection();
function products(): \Generator
{
    foreach (ProductTable::getList(['order' => ['ID']]) as $row) {
        $sold = yield $row['ID'] => $row['NAME'];
        OrderTable::add(['PRODUCT_ID' => $row['ID'], 'QUANTITY' => $sold ?? 1]);
    }

    return 'done';
}
$db->startTransaction();
attempt('all', fn() => iterator_to_array(products()));
$db->rollbackTransaction();
$products = products();
attempt('by hand', fn() => [$products->current(), $products->send(5), $products->send(6), $products->getReturn()]);
show('shop_order');
