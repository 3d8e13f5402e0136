<?php
// Deleting elements.

use Bitrix\Main\Application;
use Bitrix\Main\Loader;

require __DIR__ . '/helpers.php';

$db = Application::getConnection();
Loader::includeModule('iblock');
AddEventHandler('iblock', 'OnBeforeIBlockElementDelete', function ($id) use ($APPLICATION) {
    $id === 2 && $APPLICATION->ThrowException('In an order');

    return $id !== 2;
});
AddEventHandler('iblock', 'OnAfterIBlockElementDelete', fn($fields) => print "deleted {$fields['ID']} {$fields['NAME']}\n");
foreach ([1, 9, 0, '2'] as $id) {
    attempt("delete $id", fn() => [CIBlockElement::Delete($id), ($APPLICATION->GetException() ?: null)?->GetString()]);
}
showElements();
attempt('values left', fn() => $db->queryScalar('SELECT COUNT(*) FROM b_iblock_element_property'));
