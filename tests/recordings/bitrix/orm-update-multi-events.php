<?php
// updateMulti with handlers that treat rows differently.

use Bitrix\Main\DB\SqlExpression;
use Bitrix\Main\ORM;
use Shop\ProductTable;

require __DIR__ . '/helpers.php';

class RankedTable extends ProductTable
{
    public static function onBeforeUpdate(ORM\Event $event)
    {
        $result = new ORM\EventResult();
        $result->modifyFields(['PRICE' => $event->getParameter('id')['ID'] * 7]);

        return $result;
    }

    public static function onAfterUpdate(ORM\Event $event) { echo json_encode([$event->getParameter('primary'), $event->getParameter('fields')]), "\n"; }
}
attempt('with events', fn() => RankedTable::updateMulti([1, '2'], ['STOCK' => '3'])->getAffectedRowsCount());
attempt('unknown field', fn() => verdict(ProductTable::updateMulti([1], ['NOPE' => 1])));
attempt('expression', fn() => ProductTable::updateMulti([1, 2, 9], ['STOCK' => new SqlExpression('?# + 1', 'STOCK')])->getAffectedRowsCount());
attempt('no data', fn() => verdict(ProductTable::updateMulti([1], [])));
show('shop_product');
