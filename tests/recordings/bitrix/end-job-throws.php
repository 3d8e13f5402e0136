<?php
// A job that throws does not stop the others.

use Bitrix\Main\Application;
use Shop\ProductTable;

require __DIR__ . '/helpers.php';

$db = Application::getConnection();
Application::getInstance()->addBackgroundJob(fn() => throw new \RuntimeException('job'), [], 200);
Application::getInstance()->addBackgroundJob(fn() => print "next job\n");
register_shutdown_function(fn() => show('shop_product'));
$db->startTransaction();
ProductTable::update(1, ['STOCK' => 1]);
