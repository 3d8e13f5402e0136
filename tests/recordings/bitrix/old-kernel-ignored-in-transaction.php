<?php
// An ignored error still spoils a PostgreSQL transaction.

require __DIR__ . '/helpers.php';

$DB->StartTransaction();
$DB->Query('UPDATE shop_product SET STOCK = 1 WHERE ID = 1');
attempt('ignored', fn() => $DB->Query("INSERT INTO shop_product (ID, NAME) VALUES (1, 'Twin')", true));
echo substr($DB->GetErrorMessage(), 0, 22), "\n";
attempt('next', fn() => (bool)$DB->Query('UPDATE shop_product SET STOCK = 2 WHERE ID = 2', true));
$DB->Commit();
show('shop_product');
