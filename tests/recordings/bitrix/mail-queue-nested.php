<?php
// The queue's own transaction is a nested level of the caller's.

use Bitrix\Main\Application;

require __DIR__ . '/helpers.php';

$db = Application::getConnection();
$db->startTransaction();
$id = CEvent::Send('ORDER', 's1', ['ID' => 1]);
attempt('other sees', fn() => Application::getConnection('archive')->queryScalar('SELECT COUNT(*) FROM b_event'));
$db->commitTransaction();
attempt('after', fn() => [$id, Application::getConnection('archive')->queryScalar('SELECT COUNT(*) FROM b_event')]);
