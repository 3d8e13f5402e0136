<?php
// The forms of query's limit and offset.

use Bitrix\Main\Application;

require __DIR__ . '/helpers.php';

$db = Application::getConnection();
$sql = 'SELECT ID FROM shop_product ORDER BY ID';
attempt('limit', fn() => $db->query($sql, 1)->fetchAll());
attempt('zero', fn() => $db->query($sql, 0)->fetchAll());
attempt('offset alone', fn() => $db->query($sql, 1, 0)->fetchAll());
attempt('binds and limit', fn() => $db->query($sql, [], 1)->fetchAll());
attempt('binds, offset and limit', fn() => $db->query($sql, [], 1, 5)->fetchAll());
attempt('helper', fn() => $db->getSqlHelper()->getTopSql('SELECT 1', 0, 3));
attempt('scalar of a write', fn() => $db->queryScalar('UPDATE shop_product SET STOCK = 0'));
attempt('scalar of null', fn() => $db->queryScalar('SELECT MAX(ID) FROM shop_order'));
