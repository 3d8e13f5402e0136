<?php
// Two plain jobs, one of which adds a third.

use Bitrix\Main\Application;

require __DIR__ . '/helpers.php';

Application::getInstance()->addBackgroundJob(function () {
    echo "first\n";
    Application::getInstance()->addBackgroundJob(fn() => print "added\n");
});
Application::getInstance()->addBackgroundJob(fn() => print "second\n");
