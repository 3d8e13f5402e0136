<?php

use Bitrix\Main\Application;
use Bitrix\Main\Loader;

function replaceProduct(int $oldId, string $name, string $code, int $price): int
{
    Loader::includeModule('iblock');
    $element = new CIBlockElement();
    $db = Application::getConnection();
    $db->startTransaction();
    try {
        $newId = $element->Add([
            'IBLOCK_ID' => CATALOG_ID,
            'NAME' => $name,
            'CODE' => $code,
            'PROPERTY_VALUES' => ['PRICE' => $price],
        ]);
        if (!$element->Update($oldId, ['ACTIVE' => 'N'])) {
            throw new \RuntimeException($element->LAST_ERROR ?: 'Товар не найден');
        }
        $db->commitTransaction();
    } catch (\Throwable $error) {
        $db->rollbackTransaction();
        throw $error;
    }

    return $newId;
}
