<?php
// A handler that opens its own transaction, and one that leaves it open.

use Bitrix\Main\Application;
use Bitrix\Main\ORM;
use Shop\OrderTable;
use Shop\ProductTable;

require __DIR__ . '/helpers.php';

$db = Application::getConnection();
class AuditedTable extends OrderTable
{
    public static function onAfterAdd(ORM\Event $event)
    {
        Application::getConnection()->startTransaction();
        ProductTable::update(1, ['STOCK' => $event->getParameter('id')]);
        $event->getParameter('id') === 1 && Application::getConnection()->commitTransaction();
    }
}
foreach ([1, 2] as $quantity) {
    $db->startTransaction();
    AuditedTable::add(['PRODUCT_ID' => 1, 'QUANTITY' => $quantity]);
    $db->commitTransaction();
}
register_shutdown_function(function () {
    show('shop_product');
    show('shop_order');
});
