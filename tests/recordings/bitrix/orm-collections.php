<?php
// A collection of objects.

use Shop\ProductTable;

require __DIR__ . '/helpers.php';

$products = ProductTable::getList(['order' => ['ID' => 'DESC']])->fetchCollection();
attempt('lists', fn() => [count($products), $products->getNameList(), $products->getByPrimary(1)->getName(), $products->hasByPrimary(9), $products->isEmpty()]);
foreach ($products as $key => $product) {
    echo $key, ' ', $product->getName(), "\n";
    $product->setStock(0)->save();
}
show('shop_product');
