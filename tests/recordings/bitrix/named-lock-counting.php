<?php
// A name taken twice must be released twice, and outlives a rollback.

use Bitrix\Main\Application;

require __DIR__ . '/helpers.php';

$db = Application::getConnection();
$other = Application::getConnection('archive');
$db->startTransaction();
attempt('twice', fn() => [$db->lock('import'), $db->lock('import')]);
$db->rollbackTransaction();
attempt('other', fn() => [$other->lock('import'), $other->unlock('import'), $other->lock('export')]);
attempt('once', fn() => [$db->unlock('import'), $other->lock('import')]);
attempt('again', fn() => [$db->unlock('import'), $db->unlock('import'), $other->lock('import')]);
