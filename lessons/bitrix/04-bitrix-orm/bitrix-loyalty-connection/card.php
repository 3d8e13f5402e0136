<?php

use Bitrix\Main\ORM\Data\DataManager;
use Bitrix\Main\ORM\Fields\IntegerField;

class CardTable extends DataManager
{
    public static function getTableName()
    {
        return 'card';
    }

    public static function getConnectionName()
    {
        return 'loyalty';
    }

    public static function getMap()
    {
        return [(new IntegerField('ID'))->configurePrimary(), new IntegerField('POINTS')];
    }
}
