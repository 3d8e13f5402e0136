<?php
// What rows hold, in D7 and in the old kernel.

use Bitrix\Main\Application;

require __DIR__ . '/helpers.php';

$db = Application::getConnection();
createNotes();
$row = $db->query('SELECT * FROM shop_note WHERE ID = 1')->fetch();
attempt('types', fn() => array_map('get_debug_type', $row));
attempt('values', fn() => array_map('strval', $row));
attempt('old kernel', fn() => $DB->Query('SELECT * FROM shop_note WHERE ID = 1')->Fetch());
attempt('nulls', fn() => $db->query('SELECT * FROM shop_note WHERE ID = 4')->fetch());
attempt('computed', fn() => $db->query('SELECT SUM(AMOUNT) AS S, COUNT(*) AS C, 1 = 1 AS T FROM shop_note')->fetch());
attempt('latest', fn() => get_debug_type($db->queryScalar('SELECT MAX(DUE) FROM shop_note')));
