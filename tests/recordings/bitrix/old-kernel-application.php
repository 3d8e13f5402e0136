<?php
// ThrowException throws nothing.

use Bitrix\Main\Application;
use Shop\ProductTable;

require __DIR__ . '/helpers.php';

$db = Application::getConnection();
attempt('none', fn() => $APPLICATION->GetException());
$db->startTransaction();
ProductTable::update(1, ['STOCK' => 1]);
$APPLICATION->ThrowException('no stock', 'STOCK');
$db->commitTransaction();
attempt('kept', fn() => [$APPLICATION->GetException()->GetString(), $APPLICATION->GetException()->GetID()]);
$APPLICATION->ResetException();
attempt('reset', fn() => $APPLICATION->GetException());
show('shop_product');
