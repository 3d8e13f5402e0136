<?php

namespace Shop;

use Bitrix\Main\ORM\Data\DataManager;
use Bitrix\Main\ORM\Fields\IntegerField;

class OrderTable extends DataManager
{
    public static function getTableName()
    {
        return 'shop_order';
    }

    public static function getMap()
    {
        return [
            (new IntegerField('ID'))->configurePrimary()->configureAutocomplete(),
            (new IntegerField('CUSTOMER_ID'))->addValidator(fn($id) => $id > 0 ?: 'Не указан покупатель'),
        ];
    }
}

class ItemTable extends DataManager
{
    public static function getTableName()
    {
        return 'order_item';
    }

    public static function getMap()
    {
        return [
            (new IntegerField('ID'))->configurePrimary()->configureAutocomplete(),
            (new IntegerField('ORDER_ID'))->configureRequired(),
            (new IntegerField('PRODUCT_ID'))->configureRequired(),
            (new IntegerField('QUANTITY'))->addValidator(fn($n) => $n > 0 ?: 'Количество должно быть больше нуля'),
        ];
    }
}
