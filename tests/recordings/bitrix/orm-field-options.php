<?php
// Column names, enumerations, defaults and modifiers.

use Bitrix\Main\ORM;
use Bitrix\Main\ORM\Fields;

require __DIR__ . '/helpers.php';

class GoodTable extends ORM\Data\DataManager
{
    public static function getTableName() { return 'shop_product'; }

    public static function getMap()
    {
        return [
            'ID' => ['data_type' => 'integer', 'primary' => true, 'autocomplete' => true],
            new Fields\EnumField('KIND', ['column_name' => 'NAME', 'values' => ['Desk', 'Lamp']]),
            (new Fields\IntegerField('PRICE'))->configureDefaultValue(fn() => '7')->addSaveDataModifier(fn($value) => $value * 100)->addFetchDataModifier(fn($value) => $value / 100),
        ];
    }
}
attempt('add', fn() => GoodTable::add(['KIND' => 'Lamp'])->getData());
attempt('not listed', fn() => verdict(GoodTable::add(['KIND' => 'Sofa'])));
attempt('rows', fn() => GoodTable::getList(['filter' => ['=KIND' => ['Desk', 'Lamp']], 'order' => ['KIND']])->fetchAll());
show('shop_product');
