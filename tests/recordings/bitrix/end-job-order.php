<?php
// The order of jobs, with and without priorities.

use Bitrix\Main\Application;

require __DIR__ . '/helpers.php';

foreach (['a' => 100, 'b' => 100, 'low' => 50, 'c' => 100, 'high' => 200, 'd' => 100] as $name => $priority) {
    Application::getInstance()->addBackgroundJob(fn($name) => print "$name\n", [$name], $priority);
}
