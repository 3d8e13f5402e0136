<?php
// A table's events through the two event managers.

use Bitrix\Main;
use Bitrix\Main\ORM;
use Shop\OrderTable;

require __DIR__ . '/helpers.php';

$tell = fn($label) => function ($event) use ($label) {
    echo $label, ' ', $event->getEventType(), ' ', implode(',', array_keys($event->getParameters())), "\n";
};
ORM\EventManager::getInstance()->addEventHandler(OrderTable::class, ORM\Data\DataManager::EVENT_ON_AFTER_ADD, $tell('orm'));
Main\EventManager::getInstance()->addEventHandler('shop.ordertable', 'OrderOnAfterAdd', $tell('old name'));
Main\EventManager::getInstance()->addEventHandler('shop', 'OrderOnAfterAdd', $tell('wrong module'));
ORM\EventManager::getInstance()->addEventHandler(OrderTable::class, 'OnBeforeUpdate', function () {
    $result = new ORM\EventResult();
    $result->setErrors([new ORM\EntityError('closed', 'CLOSED')]);

    return $result;
});
OrderTable::add(['PRODUCT_ID' => 1, 'QUANTITY' => 1]);
attempt('update', fn() => verdict(OrderTable::update(1, ['QUANTITY' => 2])));
show('shop_order');
