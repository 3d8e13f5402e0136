<?php
// CDBResult.

require __DIR__ . '/helpers.php';

$result = $DB->Query("SELECT ID, 'a & <b> \"c\" &amp;' AS T, NULL AS N FROM shop_product ORDER BY ID");
attempt('count', fn() => $result->SelectedRowsCount());
attempt('GetNext', fn() => $result->GetNext());
attempt('with no originals', fn() => $result->GetNext(true, false));
attempt('the end', fn() => [$result->Fetch(), $result->GetNext()]);
attempt('others', fn() => [$DB->TableExists('shop_order'), $DB->Query($DB->TopSql('SELECT ID FROM shop_product ORDER BY ID DESC', 1))->Fetch(), htmlspecialcharsbx("<'&\">")]);
