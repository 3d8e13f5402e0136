<?php
// The helper's escaping and conversions.

use Bitrix\Main\Application;
use Bitrix\Main\DB\SqlExpression;

require __DIR__ . '/helpers.php';

$db = Application::getConnection();
$helper = $db->getSqlHelper();
attempt('forSql', fn() => [$helper->forSql("a'b\"c\\d\ne"), $helper->forSql('абвгд', 3), $helper->forSql(5)]);
attempt('quote', fn() => [$helper->quote('Name'), $helper->quote('a.b')]);
attempt('convert', fn() => [$helper->convertToDb(5), $helper->convertToDb(null), $helper->convertToDb(false), $helper->convertToDbInteger('5x'), $helper->convertToDbFloat('1.50'), $helper->convertToDbString('abc', 2)]);
attempt('insert', fn() => $helper->prepareInsert('shop_product', ['NAME' => 'a', 'PRICE' => '5', 'NOPE' => 1]));
attempt('update', fn() => $helper->prepareUpdate('shop_product', ['NAME' => null, 'PRICE' => new SqlExpression('?# + 1', 'PRICE')]));
attempt('functions', fn() => [$helper->getCurrentDateTimeFunction(), $helper->getIsNullFunction('a', 'b'), $helper->getConcatFunction('a', 'b')]);
attempt('a text for a date', fn() => $helper->convertToDbDateTime('2025-01-01'));
