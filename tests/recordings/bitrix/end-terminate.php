<?php
// terminate() skips finally, runs the jobs and disconnects.

use Bitrix\Main\Application;
use Shop\ProductTable;

require __DIR__ . '/helpers.php';

$db = Application::getConnection();
Application::getInstance()->addBackgroundJob(fn() => show('shop_product'));
register_shutdown_function(fn() => show('shop_product'));
$db->startTransaction();
try {
    ProductTable::update(1, ['STOCK' => 1]);
    Application::getInstance()->terminate();
} finally {
    echo "finally\n";
}
