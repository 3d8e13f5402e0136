<?php
// deleteByFilter with no trait, with a tree and with an empty list.

use Bitrix\Main\Application;
use Bitrix\Main\ORM;
use Bitrix\Main\ORM\Query\Query;
use Shop\ProductTable;

require __DIR__ . '/helpers.php';

$db = Application::getConnection();
class SweptTable extends ProductTable
{
    use ORM\Data\Internal\DeleteByFilterTrait;

    public static function onBeforeDelete(ORM\Event $event) { echo "event\n"; }
}
attempt('no trait', fn() => ProductTable::deleteByFilter(['=ID' => 1]));
attempt('empty list', fn() => SweptTable::deleteByFilter(['=ID' => []]));
attempt('empty whereIn', fn() => SweptTable::deleteByFilter(Query::filter()->whereIn('ID', [])));
attempt('tree', fn() => [SweptTable::deleteByFilter(Query::filter()->where('PRICE', '<', 60)), $db->getAffectedRowsCount()]);
show('shop_product');
