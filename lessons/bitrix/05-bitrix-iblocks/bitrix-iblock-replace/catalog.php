<?php

define('CATALOG_ID', 1);

AddEventHandler('iblock', 'OnBeforeIBlockElementUpdate', function (array &$fields) {
    global $APPLICATION;

    if ($fields['ID'] == 2 && ($fields['ACTIVE'] ?? 'Y') === 'N') {
        $APPLICATION->ThrowException('Товар участвует в акции');

        return false;
    }
});
