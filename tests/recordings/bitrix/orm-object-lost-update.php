<?php
// An object writes only what it believes has changed.

use Bitrix\Main\DB\SqlExpression;
use Shop\ProductTable;

require __DIR__ . '/helpers.php';

$desk = ProductTable::getById(1)->fetchObject();
ProductTable::update(1, ['STOCK' => 3, 'PRICE' => 1]);
$desk->setStock(10)->setName('Table')->save();
show('shop_product');
$desk->setPrice(new SqlExpression('?# + 1', 'PRICE'))->save();
$desk->setName('Desk')->save();
show('shop_product');
attempt('woken', fn() => verdict(ProductTable::wakeUpObject(2)->setStock(0)->save()));
attempt('deleted', fn() => [verdict($desk->delete()), $desk->state, $desk->getId(), verdict($desk->save())]);
show('shop_product');
