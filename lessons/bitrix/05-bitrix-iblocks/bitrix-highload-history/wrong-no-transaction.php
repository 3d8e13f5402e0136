<?php

use Bitrix\Highloadblock\HighloadBlockTable;
use Bitrix\Main\Loader;

function changePrice(int $productId, int $price, string $reason): void
{
    Loader::includeModule('iblock');
    Loader::includeModule('highloadblock');
    $history = HighloadBlockTable::compileEntity('PriceHistory')->getDataClass();
    $result = $history::add(['UF_PRODUCT' => $productId, 'UF_PRICE' => $price, 'UF_REASON' => $reason]);
    if (!$result->isSuccess()) {
        throw new \RuntimeException(implode('; ', $result->getErrorMessages()));
    }
    CIBlockElement::SetPropertyValuesEx($productId, 1, ['PRICE' => $price]);
}
