<?php
// Numbers that do not fit, with the empty sql_mode.

use Bitrix\Main\Application;
use Bitrix\Main\DB\SqlExpression;
use Shop\ProductTable;

require __DIR__ . '/helpers.php';

$db = Application::getConnection();
attempt('overflow', fn() => verdict(ProductTable::update(1, ['STOCK' => new SqlExpression('?# + 2147483647', 'STOCK')])));
attempt('by zero', fn() => verdict(ProductTable::update(2, ['STOCK' => new SqlExpression('?# / 0', 'STOCK')])));
attempt('huge', fn() => verdict(ProductTable::update(2, ['PRICE' => 1e12])));
attempt('two rows with null', fn() => $db->queryExecute('INSERT INTO shop_order (PRODUCT_ID, QUANTITY) VALUES (1, NULL), (2, 2)'));
show('shop_product');
show('shop_order');
