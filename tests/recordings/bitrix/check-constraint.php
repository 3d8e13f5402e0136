<?php
// A CHECK stops an atomic decrement.

use Bitrix\Main\Application;
use Bitrix\Main\DB\SqlExpression;
use Shop\ProductTable;

require __DIR__ . '/helpers.php';

$db = Application::getConnection();
$db->queryExecute('ALTER TABLE shop_product ADD CONSTRAINT in_stock CHECK (STOCK >= 0)');
foreach ([6, 6] as $count) {
    attempt("take $count", fn() => ProductTable::update(1, ['STOCK' => new SqlExpression('?# - ?i', 'STOCK', $count)])->getAffectedRowsCount());
}
show('shop_product');
