<?php

use Bitrix\Main\Application;

$db = Application::getConnection();
echo ItemTable::getConnectionName(), "\n";

$db->startTransaction();
$orderId = OrderTable::add(['CUSTOMER_ID' => 1])->getId();
ItemTable::add(['ORDER_ID' => $orderId, 'PRODUCT_ID' => 1, 'QUANTITY' => 2]);
$db->rollbackTransaction();
