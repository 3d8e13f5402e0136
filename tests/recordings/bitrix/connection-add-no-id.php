<?php
// Connection::add into a table whose key is not called ID.

use Bitrix\Main\Application;

require __DIR__ . '/helpers.php';

$db = Application::getConnection();
$db->queryExecute('CREATE TABLE shop_tag (CODE VARCHAR(10) PRIMARY KEY, USES INT)');
attempt('default identity', fn() => $db->add('shop_tag', ['CODE' => 'a', 'USES' => 1]));
attempt('no identity', fn() => $db->add('shop_tag', ['CODE' => 'b', 'USES' => 1], null));
attempt('its own', fn() => $db->add('shop_tag', ['CODE' => 'c', 'USES' => 1], 'CODE'));
attempt('count', fn() => $db->queryScalar('SELECT COUNT(*) FROM shop_tag'));
