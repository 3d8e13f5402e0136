<?php
// Handlers that change, remove and refuse.

use Bitrix\Main\ORM;
use Shop\ProductTable;

require __DIR__ . '/helpers.php';

class GuardedTable extends ProductTable
{
    public static function onBeforeAdd(ORM\Event $event)
    {
        parent::onBeforeAdd($event);
        $result = new ORM\EventResult();
        $result->modifyFields(['PRICE' => '5 coins']);
        $result->unsetField('STOCK');

        return $result;
    }

    public static function onBeforeDelete(ORM\Event $event)
    {
        $result = new ORM\EventResult();
        $result->addError(new ORM\EntityError('in use'));

        return $result;
    }

    public static function onBeforeUpdate(ORM\Event $event) { $event->getParameter('object')->set('PRICE', 1); return false; }
    public static function onAfterUpdate(ORM\Event $event) { return self::onBeforeDelete($event); }
}
attempt('add', fn() => GuardedTable::add(['NAME' => 'Lamp', 'STOCK' => 4])->getData());
attempt('update', fn() => verdict(GuardedTable::update(1, ['STOCK' => 4])));
attempt('delete', fn() => verdict(GuardedTable::delete(2)));
show('shop_product');
