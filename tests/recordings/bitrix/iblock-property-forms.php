<?php
// Property values by ID, as arrays and as zero.

use Bitrix\Main\Loader;

require __DIR__ . '/helpers.php';

Loader::includeModule('iblock');
$element = new CIBlockElement();
attempt('add', fn() => $element->Add(['IBLOCK_ID' => '1', 'NAME' => "O'Neil <b>", 'XML_ID' => 'x1', 'PROPERTY_VALUES' => [1 => ['VALUE' => 0], 'STOCK' => 1.5]]));
attempt('null name', fn() => $element->Update(1, ['NAME' => null, 'ACTIVE' => 'N', 'CODE' => false]));
attempt('empty set', fn() => $element->Update(2, ['PROPERTY_VALUES' => []]));
showElements();
attempt('escaped', fn() => CIBlockElement::GetList([], ['IBLOCK_ID' => 1, 'XML_ID' => 'x1'], false, false, ['NAME'])->GetNext());
attempt('active', fn() => CIBlockElement::GetList([], ['IBLOCK_ID' => 1, 'ACTIVE' => 'Y'], []));
attempt('greater', fn() => CIBlockElement::GetList([], ['IBLOCK_ID' => 1, '>PROPERTY_PRICE' => 60], []));
attempt('part', fn() => CIBlockElement::GetList([], ['IBLOCK_ID' => 1, '%NAME' => 'HAI'], []));
