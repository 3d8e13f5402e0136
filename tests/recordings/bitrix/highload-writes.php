<?php
// Adding, updating and deleting rows of a highload block.

use Bitrix\Highloadblock\HighloadBlockTable;
use Bitrix\Main\Loader;

require __DIR__ . '/helpers.php';

Loader::includeModule('highloadblock');
attempt('before compiling', fn() => BonusTable::getCount());
$block = HighloadBlockTable::getList(['filter' => ['=NAME' => 'Bonus']])->fetch();
$class = HighloadBlockTable::compileEntity($block)->getDataClass();
attempt('block', fn() => [$block, $class]);
attempt('add', fn() => $class::add(['UF_CUSTOMER' => 'Anna', 'UF_POINTS' => '5'])->getId());
attempt('add with no customer', fn() => verdict($class::add(['UF_POINTS' => 5])));
attempt('unknown field', fn() => verdict($class::add(['UF_CUSTOMER' => 'Boris', 'UF_NOPE' => 5])));
attempt('update', fn() => verdict($class::update(1, ['UF_POINTS' => 7])));
attempt('update to empty', fn() => verdict($class::update(1, ['UF_CUSTOMER' => ''])));
attempt('update of no row', fn() => verdict($class::update(9, ['UF_POINTS' => 7])));
attempt('list', fn() => $class::getList(['filter' => ['>UF_POINTS' => 5]])->fetchAll());
attempt('delete', fn() => [verdict($class::delete(2)), verdict($class::delete(9))]);
show('shop_bonus');
