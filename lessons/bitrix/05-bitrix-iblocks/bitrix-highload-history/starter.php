<?php

use Bitrix\Highloadblock\HighloadBlockTable;
use Bitrix\Main\Loader;

function changePrice(int $productId, int $price, string $reason): void
{
    Loader::includeModule('iblock');
    Loader::includeModule('highloadblock');
    $history = HighloadBlockTable::compileEntity('PriceHistory')->getDataClass();
    (new CIBlockElement())->Update($productId, ['PROPERTY_VALUES' => ['PRICE' => $price]]);
    $history::add(['UF_PRODUCT' => $productId, 'UF_PRICE' => $price, 'UF_REASON' => $reason]);
}
