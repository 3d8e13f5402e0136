<?php
// add inserts an empty row and then fills it, so a failure can leave the empty row.

use Bitrix\Highloadblock\HighloadBlockTable;
use Bitrix\Main\Application;
use Bitrix\Main\Loader;

require __DIR__ . '/helpers.php';

$db = Application::getConnection();
Loader::includeModule('highloadblock');
$class = HighloadBlockTable::compileEntity(1)->getDataClass();
$db->queryExecute('CREATE UNIQUE INDEX ux_points ON shop_bonus (UF_POINTS)');
$class::add(['UF_CUSTOMER' => 'Anna', 'UF_POINTS' => 5]);
attempt('twin', fn() => verdict($class::add(['UF_CUSTOMER' => 'Boris', 'UF_POINTS' => 5])));
show('shop_bonus');
