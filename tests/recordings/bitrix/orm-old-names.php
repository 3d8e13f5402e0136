<?php
// A table written with the names of Bitrix\Main\Entity.

use Bitrix\Main;

require __DIR__ . '/helpers.php';

class LineTable extends Main\Entity\DataManager
{
    public static function getTableName() { return 'shop_product'; }

    public static function getMap()
    {
        return [
            new Main\Entity\IntegerField('ID', ['primary' => true, 'autocomplete' => true]),
            new Main\Entity\StringField('NAME', ['required' => true, 'validation' => fn() => [new Main\Entity\Validator\Length(null, 4)]]),
        ];
    }
}
attempt('add', fn() => [LineTable::add(['NAME' => 'Lamp']) instanceof Main\Entity\AddResult, verdict(LineTable::add(['NAME' => 'Shelf']))]);
attempt('query', fn() => (new Main\Entity\Query(LineTable::getEntity()))->setSelect(['NAME'])->setFilter(['=ID' => 3])->exec()->fetch());
attempt('entity', fn() => [LineTable::getEntity()->getName(), LineTable::getEntity()->getDataClass(), LineTable::getEntity()->getPrimary(), LineTable::getEntity()->hasField('name')]);
