<?php

namespace Shop;

use Bitrix\Main\Application;

function beforeImport(): void
{
    Application::getConnection()->startTransaction();
}

function afterImport(): void
{
    Application::getConnection()->commitTransaction();
}
