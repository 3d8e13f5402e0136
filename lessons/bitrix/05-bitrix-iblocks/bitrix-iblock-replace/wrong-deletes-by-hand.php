<?php

use Bitrix\Main\Loader;

function replaceProduct(int $oldId, string $name, string $code, int $price): int
{
    Loader::includeModule('iblock');
    $element = new CIBlockElement();
    $newId = $element->Add([
        'IBLOCK_ID' => CATALOG_ID,
        'NAME' => $name,
        'CODE' => $code,
        'PROPERTY_VALUES' => ['PRICE' => $price],
    ]);
    if ($newId === false) {
        throw new \RuntimeException($element->LAST_ERROR);
    }
    if (!$element->Update($oldId, ['ACTIVE' => 'N'])) {
        CIBlockElement::Delete($newId);
        throw new \RuntimeException($element->LAST_ERROR ?: 'Товар не найден');
    }

    return $newId;
}
