<?php
// A highload block's events, which have an empty module.

use Bitrix\Highloadblock\HighloadBlockTable;
use Bitrix\Main;
use Bitrix\Main\Loader;
use Bitrix\Main\ORM;

require __DIR__ . '/helpers.php';

Loader::includeModule('highloadblock');
$class = HighloadBlockTable::compileEntity('Bonus')->getDataClass();
$class::add(['UF_CUSTOMER' => 'Anna', 'UF_POINTS' => 5]);
Main\EventManager::getInstance()->addEventHandler('', 'BonusOnBeforeUpdate', function (ORM\Event $event) {
    $result = new ORM\EventResult();
    $event->getParameter('fields')['UF_POINTS'] < 0 && $result->addError(new ORM\EntityError('Below zero'));

    return $result;
});
Main\EventManager::getInstance()->addEventHandler('', '\Bonus::OnAfterUpdate', function (ORM\Event $event) {
    echo json_encode([$event->getParameter('fields'), $event->getParameter('oldFields')]), "\n";
});
attempt('refused', fn() => $class::update(1, ['UF_POINTS' => -1])->getErrorMessages());
attempt('allowed', fn() => verdict($class::update(1, ['UF_POINTS' => 6])));
attempt('unchanged', fn() => verdict($class::update(1, ['UF_POINTS' => 6])));
show('shop_bonus');
