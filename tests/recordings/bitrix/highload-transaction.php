<?php
// A refusal rolls nothing back, and a rollback undoes every write.

use Bitrix\Highloadblock\HighloadBlockTable;
use Bitrix\Main\Application;
use Bitrix\Main\Loader;

require __DIR__ . '/helpers.php';

$db = Application::getConnection();
Loader::includeModule('highloadblock');
$class = HighloadBlockTable::compileEntity('Bonus')->getDataClass();
$db->startTransaction();
$class::add(['UF_CUSTOMER' => 'Anna', 'UF_POINTS' => 5]);
attempt('refused', fn() => $class::add(['UF_CUSTOMER' => '', 'UF_POINTS' => 6])->isSuccess());
$db->commitTransaction();
$db->startTransaction();
$class::update(1, ['UF_POINTS' => 0]);
$class::add(['UF_CUSTOMER' => 'Vera']);
$db->rollbackTransaction();
show('shop_bonus');
attempt('no such block', fn() => HighloadBlockTable::compileEntity('Nothing'));
