<?php
// Adding elements, and each way in which that is refused.

use Bitrix\Main\Loader;

require __DIR__ . '/helpers.php';

attempt('before the module', fn() => new CIBlockElement());
Loader::includeModule('iblock');
$element = new CIBlockElement();
foreach ([
    ['NAME' => 'Lamp', 'CODE' => 'lamp', 'PROPERTY_VALUES' => ['PRICE' => 15, 'STOCK' => '3', 'NOPE' => 1]],
    ['NAME' => 'Shelf', 'ACTIVE' => 'no'], ['NAME' => ''], [], ['NAME' => 'Twin', 'CODE' => 'desk'],
    ['NAME' => 'Free', 'PROPERTY_VALUES' => ['PRICE' => '']], ['NAME' => 'Lost', 'IBLOCK_ID' => 9],
] as $fields) {
    attempt(json_encode($fields), fn() => [$element->Add($fields + ['IBLOCK_ID' => 1]), $element->LAST_ERROR !== '']);
}
showElements();
attempt('defaults', fn() => array_intersect_key(CIBlockElement::GetByID(4)->Fetch(), ['SORT' => 1]) + ['XML_ID' => CIBlockElement::GetByID(4)->Fetch()['XML_ID']]);
