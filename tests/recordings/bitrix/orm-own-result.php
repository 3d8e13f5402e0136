<?php
// A service's own Result, filled from the ORM's.

use Bitrix\Main;
use Bitrix\Main\ORM\Fields;
use Shop\OrderTable;
use Shop\ProductTable;

require __DIR__ . '/helpers.php';

class SaleResult extends Main\Result
{
    public function __construct(public int $orderId = 0) { parent::__construct(); }
    public function merge(Main\Result $other): static { $other->isSuccess() || $this->addErrors($other->getErrors()); return $this; }
}
$result = (new SaleResult(5))->merge(OrderTable::add(['PRODUCT_ID' => 1]))->merge(ProductTable::update(1, ['STOCK' => 1]));
attempt('merged', fn() => [$result->orderId, verdict($result), count($result->getErrorCollection()), $result->getError() instanceof Fields\FieldError]);
