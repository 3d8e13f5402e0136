<?php
// A job can still commit what the script left open.

use Bitrix\Main\Application;
use Shop\ProductTable;

require __DIR__ . '/helpers.php';

$db = Application::getConnection();
Application::getInstance()->addBackgroundJob(fn() => $db->commitTransaction());
register_shutdown_function(fn() => show('shop_product'));
$db->startTransaction();
ProductTable::update(1, ['STOCK' => 1]);
