<?php
// The unique, pattern and strict range validators, with texts of one's own.

use Bitrix\Main\ORM;
use Bitrix\Main\ORM\Fields;

require __DIR__ . '/helpers.php';

class StrictTable extends ORM\Data\DataManager
{
    public static function getTableName() { return 'shop_product'; }

    public static function getMap()
    {
        return [
            new Fields\IntegerField('ID', ['primary' => true, 'autocomplete' => true]),
            new Fields\StringField('NAME', ['validation' => fn() => [new Fields\Validators\UniqueValidator('#VALUE# is taken'), new Fields\Validators\RegExpValidator('/^[A-Z]/', '#FIELD_NAME# starts low')]]),
            (new Fields\IntegerField('PRICE'))->addValidator(new Fields\Validators\RangeValidator(0, 9, true, ['MIN' => 'above #MIN#', 'MAX' => 'below #MAX#'])),
            (new Fields\IntegerField('STOCK'))->addValidator(fn($value, $primary, $row, $field) => new Fields\FieldError($field, json_encode([$primary, $row]), 'OWN')),
        ];
    }
}
foreach ([['NAME' => 'Desk'], ['NAME' => 'Chair'], ['NAME' => 'lamp'], ['PRICE' => 0], ['PRICE' => 9], ['PRICE' => 5], ['STOCK' => '1']] as $fields) {
    attempt(json_encode($fields), fn() => StrictTable::update(1, $fields)->getErrorMessages());
}
