<?php

use Bitrix\Main\Application;
use Bitrix\Main\Loader;

AddEventHandler('iblock', 'OnBeforeIBlockElementUpdate', function (array &$fields) {
    global $APPLICATION;

    if ($fields['ID'] == 2 && ($fields['ACTIVE'] ?? 'Y') === 'N') {
        $APPLICATION->ThrowException('Товар участвует в акции');

        return false;
    }
});

function withdraw(array $ids): void
{
    Loader::includeModule('iblock');
    $element = new CIBlockElement();
    $db = Application::getConnection();
    $db->startTransaction();
    try {
        foreach ($ids as $id) {
            $element->Update($id, ['ACTIVE' => 'N']);
        }
        $db->commitTransaction();
    } catch (\Throwable $error) {
        $db->rollbackTransaction();
        throw $error;
    }
}
