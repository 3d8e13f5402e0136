<?php
// A nested rollback in finally keeps the cause.

use Bitrix\Main\Application;

require __DIR__ . '/helpers.php';

$db = Application::getConnection();
$db->startTransaction();
try {
    $db->startTransaction();
    try {
        throw new \RuntimeException('cause');
    } finally {
        $db->rollbackTransaction();
    }
} catch (\Throwable $error) {
    echo get_class($error), ' ', $error->getCode(), ' ', $error->getMessage(), ' / ', $error->getPrevious()?->getMessage(), "\n";
}
$db->rollbackTransaction();
