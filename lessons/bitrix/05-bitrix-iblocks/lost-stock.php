<?php

use Bitrix\Main\Loader;

Loader::includeModule('iblock');

CIBlockElement::SetPropertyValuesEx(1, 1, ['PRICE' => 90]);
(new CIBlockElement())->Update(2, ['PROPERTY_VALUES' => ['PRICE' => 45]]);

$select = ['ID', 'NAME', 'PROPERTY_PRICE', 'PROPERTY_STOCK'];
$products = CIBlockElement::GetList(['ID' => 'ASC'], ['IBLOCK_ID' => 1, 'ID' => [1, 2]], false, false, $select);
while ($product = $products->Fetch()) {
    echo $product['NAME'], ': ', $product['PROPERTY_PRICE_VALUE'], ', ', $product['PROPERTY_STOCK_VALUE'] ?? '-', "\n";
}
