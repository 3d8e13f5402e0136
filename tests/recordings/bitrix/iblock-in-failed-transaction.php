<?php
// An element written after an error that was caught.

use Bitrix\Main\Application;
use Bitrix\Main\Loader;

require __DIR__ . '/helpers.php';

$db = Application::getConnection();
Loader::includeModule('iblock');
$db->startTransaction();
(new CIBlockElement())->Update(1, ['SORT' => '10 first', 'NAME' => 'Table']);
attempt('bad', fn() => $db->query('SELECT NOPE FROM shop_product'));
attempt('next', fn() => (new CIBlockElement())->Update(2, ['NAME' => 'Stool']));
$db->commitTransaction();
showElements();
