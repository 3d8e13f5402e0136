<?php
// With no transaction, a handler that throws leaves the element behind.

use Bitrix\Main\Loader;

require __DIR__ . '/helpers.php';

Loader::includeModule('iblock');
AddEventHandler('iblock', 'OnAfterIBlockElementAdd', fn($fields) => throw new \RuntimeException("{$fields['ID']}"));
attempt('add', fn() => (new CIBlockElement())->Add(['IBLOCK_ID' => 1, 'NAME' => 'Lamp', 'PROPERTY_VALUES' => ['PRICE' => 5]]));
showElements();
