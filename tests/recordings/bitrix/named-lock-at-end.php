<?php
// The end of the page releases a name before shutdown functions run.

use Bitrix\Main\Application;

require __DIR__ . '/helpers.php';

$db = Application::getConnection();
$db->lock('import');
Application::getInstance()->addBackgroundJob(fn() => attempt('job', fn() => Application::getConnection('archive')->lock('import')));
register_shutdown_function(fn() => attempt('shutdown', fn() => Application::getConnection('archive')->lock('import')));
