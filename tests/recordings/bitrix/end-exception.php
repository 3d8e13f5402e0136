<?php
// What runs after an uncaught exception.

use Bitrix\Main\Application;
use Shop\ProductTable;

require __DIR__ . '/helpers.php';

$db = Application::getConnection();
Application::getInstance()->addBackgroundJob(fn() => print "job\n");
register_shutdown_function(function () use ($db) {
    attempt('commit', fn() => $db->commitTransaction());
    show('shop_product');
});
$db->startTransaction();
ProductTable::update(1, ['STOCK' => 1]);
throw new \RuntimeException('died');
