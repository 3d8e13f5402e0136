<?php
// GetList, where an empty value is no condition.

use Bitrix\Main\Loader;

require __DIR__ . '/helpers.php';

Loader::includeModule('iblock');
foreach ([
    ['ID' => 2], ['ID' => [1, 2]], ['ID' => []], ['ID' => null], ['ID' => ''], ['ID' => 0], ['ID' => false], ['!ID' => 1], ['>ID' => 1], ['NAME' => 'd%'], ['=NAME' => 'd%'], ['%NAME' => 'hai'],
    ['CODE' => 'desk', 'ACTIVE' => 'Y'], ['PROPERTY_PRICE' => 50], ['!PROPERTY_STOCK' => false],
] as $filter) {
    $list = CIBlockElement::GetList(['ID' => 'DESC'], $filter + ['IBLOCK_ID' => 1], false, false, ['ID']);
    for ($ids = []; $row = $list->Fetch();) {
        $ids[] = $row['ID'];
    }
    echo json_encode([$filter, $ids]), "\n";
}
attempt('count', fn() => CIBlockElement::GetList([], ['IBLOCK_ID' => 1], []));
attempt('top', fn() => CIBlockElement::GetList(['NAME' => 'ASC'], ['IBLOCK_ID' => 1], false, ['nTopCount' => 1], ['ID', 'NAME'])->GetNext());
attempt('property', fn() => CIBlockElement::GetList([], ['IBLOCK_ID' => 1, 'ID' => 1], false, false, ['ID', 'PROPERTY_PRICE'])->Fetch());
attempt('no element', fn() => [CIBlockElement::GetByID(9)->Fetch(), CIBlockElement::GetByID(0)->Fetch()]);
