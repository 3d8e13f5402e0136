<?php
// The methods that set properties check nothing and report nothing.

use Bitrix\Main\Loader;

require __DIR__ . '/helpers.php';

Loader::includeModule('iblock');
AddEventHandler('iblock', 'OnBeforeIBlockElementUpdate', fn() => print "event\n");
attempt('one', fn() => CIBlockElement::SetPropertyValuesEx(1, 1, ['STOCK' => 9]));
attempt('required, emptied', fn() => CIBlockElement::SetPropertyValuesEx(2, false, ['PRICE' => false, 'NOPE' => 1]));
showElements();
attempt('by code', fn() => CIBlockElement::SetPropertyValueCode(2, 'PRICE', 60));
attempt('all', fn() => CIBlockElement::SetPropertyValues(1, 1, ['PRICE' => 70]));
attempt('one of all', fn() => CIBlockElement::SetPropertyValues(2, 1, 0, 'STOCK'));
showElements();
