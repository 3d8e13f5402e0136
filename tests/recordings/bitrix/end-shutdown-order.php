<?php
// Shutdown functions that add, throw and write.

use Bitrix\Main\Application;
use Shop\ProductTable;

require __DIR__ . '/helpers.php';

$db = Application::getConnection();
register_shutdown_function(function () {
    register_shutdown_function(fn() => print "added\n");
    Application::getInstance()->addBackgroundJob(fn() => print "late job\n");
    ProductTable::update(2, ['STOCK' => 0]);
    echo Application::getConnection('archive')->queryScalar('SELECT STOCK FROM shop_product WHERE ID = 2'), "\n";
});
register_shutdown_function(function () use ($db) {
    attempt('nested start', fn() => $db->startTransaction());
});
$db->startTransaction();
