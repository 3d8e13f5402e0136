<?php
// Values of a highload block on their way in and out.

use Bitrix\Highloadblock\HighloadBlockTable;
use Bitrix\Main\Loader;

require __DIR__ . '/helpers.php';

Loader::includeModule('highloadblock');
$class = HighloadBlockTable::compileEntity(HighloadBlockTable::getById(1)->fetch())->getDataClass();
foreach ([0, '', null, '7 points', 2.9] as $points) {
    try {
        $isAdded = $class::add(['UF_CUSTOMER' => 'Anna', 'UF_POINTS' => $points])->isSuccess();
    } catch (\Bitrix\Main\ArgumentException) {
        // With no language files, the kernel throws this while it words a refusal.
        $isAdded = false;
    }
    echo json_encode([$points, $isAdded]), "\n";
}
attempt('blank', fn() => verdict($class::add(['UF_CUSTOMER' => ' '])));
attempt('count', fn() => $class::getCount(['UF_POINTS' => false]));
attempt('object', fn() => verdict($class::getById(1)->fetchObject()->set('UF_POINTS', 3)->save()));
show('shop_bonus');
