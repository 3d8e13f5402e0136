<?php
// A refused Update inside a transaction, and the commit after it.

use Bitrix\Main\Application;
use Bitrix\Main\Loader;

require __DIR__ . '/helpers.php';

$db = Application::getConnection();
Loader::includeModule('iblock');
$element = new CIBlockElement();
$db->startTransaction();
attempt('first', fn() => $element->Update(1, ['ACTIVE' => 'N']));
attempt('second', fn() => $element->Update(2, ['ACTIVE' => 'N', 'NAME' => '']));
$db->commitTransaction();
showElements();
$db->startTransaction();
$element->Update(2, ['NAME' => 'Stool', 'PROPERTY_VALUES' => ['PRICE' => 1, 'STOCK' => 1]]);
$element->Add(['IBLOCK_ID' => 1, 'NAME' => 'Lamp']);
CIBlockElement::Delete(1);
$db->rollbackTransaction();
showElements();
