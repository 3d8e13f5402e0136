<?php
// Updating elements; PROPERTY_VALUES empties what it leaves out.

use Bitrix\Main\Loader;

require __DIR__ . '/helpers.php';

Loader::includeModule('iblock');
$element = new CIBlockElement();
foreach ([[9, ['NAME' => 'None']], [1, ['NAME' => 'Table']], [1, []], [1, ['NAME' => '']], [9, []], [1, ['CODE' => 'chair']], [1, ['CODE' => 'desk']], [2, ['PROPERTY_VALUES' => ['STOCK' => 5]]], [1, ['PROPERTY_VALUES' => ['PRICE' => '']]]] as [$id, $fields]) {
    attempt("$id " . json_encode($fields), fn() => [$element->Update($id, $fields), $element->getLastError() !== '']);
}
showElements();
