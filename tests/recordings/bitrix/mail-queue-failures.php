<?php
// A letter that is refused, and one in a failed transaction.

use Bitrix\Main;
use Bitrix\Main\Application;

require __DIR__ . '/helpers.php';

$db = Application::getConnection();
attempt('no site', fn() => CEvent::Send('ORDER', '', []));
attempt('no name', fn() => verdict(Main\Mail\Event::send(['LID' => 's1', 'C_FIELDS' => []])));
$db->startTransaction();
attempt('bad', fn() => $db->query('SELECT NOPE FROM shop_product'));
attempt('after it', fn() => CEvent::Send('ORDER', 's1', ['ID' => 1]));
$db->commitTransaction();
attempt('queued', fn() => $db->query('SELECT EVENT_NAME, LID FROM b_event')->fetchAll());
