<?php
// A job that exits stops the later jobs, and not the shutdown functions.

use Bitrix\Main\Application;
use Shop\ProductTable;

require __DIR__ . '/helpers.php';

$db = Application::getConnection();
Application::getInstance()->addBackgroundJob(function () {
    echo "first\n";
    exit;
}, [], 200);
Application::getInstance()->addBackgroundJob(fn() => print "second\n");
register_shutdown_function(fn() => show('shop_product'));
$db->startTransaction();
ProductTable::update(1, ['STOCK' => 1]);
