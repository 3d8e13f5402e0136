<?php
// A wrapper that retries after a duplicate key, at the outer level and inside another.

use Bitrix\Main\Application;
use Bitrix\Main\DB;
use Shop\ProductTable;

require __DIR__ . '/helpers.php';

$db = Application::getConnection();
function atomically(callable $work)
{
    $db = Application::getConnection();
    for ($attempt = 1; ; $attempt++) {
        $db->startTransaction();
        try {
            $result = $work($attempt);
            $db->commitTransaction();

            return $result;
        } catch (DB\DuplicateEntryException $error) {
            $db->rollbackTransaction();
        }
    }
}
attempt('outer', fn() => atomically(fn($attempt) => ProductTable::add(['ID' => $attempt, 'NAME' => "Try $attempt"])->getId()));
$db->startTransaction();
attempt('nested', fn() => atomically(fn($attempt) => ProductTable::add(['ID' => $attempt + 2, 'NAME' => "Again $attempt"])->getId()));
$db->commitTransaction();
show('shop_product');
