<?php
// A query with distinct, groups and no select list.

use Bitrix\Main\Application;
use Bitrix\Main\ORM\Query\Query;
use Shop\OrderTable;

require __DIR__ . '/helpers.php';

$db = Application::getConnection();
OrderTable::addMulti([['PRODUCT_ID' => 1, 'QUANTITY' => 1], ['PRODUCT_ID' => 1, 'QUANTITY' => 4], ['PRODUCT_ID' => 2, 'QUANTITY' => 2]], true);
attempt('distinct', fn() => OrderTable::query()->setSelect(['PRODUCT_ID'])->setDistinct()->addOrder('PRODUCT_ID')->fetchAll());
attempt('no select', fn() => count(OrderTable::query()->where('PRODUCT_ID', 1)->fetchAll()));
attempt('having', fn() => OrderTable::query()->addSelect('PRODUCT_ID')->addSelect(Query::expr()->sum('QUANTITY'), 'TOTAL')->where('TOTAL', '>', 2)->fetchAll());
attempt('same key twice', fn() => count(OrderTable::query()->addSelect('ID')->addFilter('=PRODUCT_ID', 1)->addFilter('=PRODUCT_ID', 2)->fetchAll()));
attempt('locking by hand', fn() => $db->query(OrderTable::query()->setSelect(['ID'])->where('ID', 1)->getQuery() . ' FOR UPDATE')->fetchAll());
