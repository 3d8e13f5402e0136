<?php
// A table that overrides add and checkFields.

use Bitrix\Main\ORM;
use Shop\OrderTable;

require __DIR__ . '/helpers.php';

class CarefulTable extends OrderTable
{
    public static function add(array $data) { return parent::add($data + ['QUANTITY' => 1]); }

    public static function checkFields(ORM\Data\Result $result, $primary, array $data)
    {
        parent::checkFields($result, $primary, $data);
        ($data['QUANTITY'] ?? 0) > 5 && $result->addError(new ORM\EntityError('too many', 'MANY'));
    }
}
attempt('default', fn() => CarefulTable::add(['PRODUCT_ID' => 1])->getData());
attempt('own check', fn() => verdict(CarefulTable::update(1, ['QUANTITY' => 6])));
attempt('wrapped fields', fn() => verdict(OrderTable::add(['fields' => ['PRODUCT_ID' => 2, 'QUANTITY' => 2]])));
attempt('lower case', fn() => OrderTable::add(['product_id' => 2, 'quantity' => 3])->getData());
attempt('object', fn() => OrderTable::add(['PRODUCT_ID' => 2, 'QUANTITY' => '4'])->getObject()->collectValues());
show('shop_order');
