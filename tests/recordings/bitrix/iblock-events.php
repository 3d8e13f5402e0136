<?php
// Handlers that change, forbid and hear of a write.

use Bitrix\Main\Loader;
use Shop\OrderTable;

require __DIR__ . '/helpers.php';

Loader::includeModule('iblock');
AddEventHandler('iblock', 'OnBeforeIBlockElementUpdate', function (&$fields) {
    if ($fields['ID'] == 2) {
        OrderTable::add(['PRODUCT_ID' => 2, 'QUANTITY' => 1]);
        $GLOBALS['APPLICATION']->ThrowException('On sale');

        return false;
    }
    $fields['NAME'] .= '!';
});
AddEventHandler('iblock', 'OnBeforeIBlockElementAdd', fn() => false);
AddEventHandler('iblock', 'OnAfterIBlockElementUpdate', fn($fields) => print 'after ' . json_encode([$fields['ID'], $fields['IBLOCK_ID'], $fields['RESULT']]) . "\n");
$element = new CIBlockElement();
attempt('changed', fn() => $element->Update(1, ['NAME' => 'Table']));
attempt('forbidden', fn() => [$element->Update('2', ['NAME' => 'Stool']), $element->LAST_ERROR]);
attempt('with no reason', fn() => [$element->Add(['IBLOCK_ID' => 1, 'NAME' => 'Lamp']), $element->LAST_ERROR]);
showElements();
show('shop_order');
