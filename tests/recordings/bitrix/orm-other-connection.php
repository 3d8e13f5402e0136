<?php
// A table on another connection is outside the transaction.

use Bitrix\Main\Application;
use Shop\OrderTable;

require __DIR__ . '/helpers.php';

$db = Application::getConnection();
class ArchivedTable extends OrderTable
{
    public static function getConnectionName() { return 'archive'; }
}
$db->startTransaction();
OrderTable::add(['PRODUCT_ID' => 1, 'QUANTITY' => 1]);
ArchivedTable::add(['PRODUCT_ID' => 2, 'QUANTITY' => 2]);
attempt('each sees', fn() => [OrderTable::getCount(), ArchivedTable::getCount()]);
$db->rollbackTransaction();
show('shop_order');
