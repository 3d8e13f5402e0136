<?php
// What handlers return, their keys, and one that throws.

use Bitrix\Main;

require __DIR__ . '/helpers.php';

$manager = Main\EventManager::getInstance();
$keys = array_map(fn($value) => $manager->addEventHandler('Shop', 'onsold', fn() => $value), [null, false, 0, 'text', ['a' => 1], true]);
AddEventHandler('shop', 'OnSold', fn($id, $count) => "old $id $count", 50);
attempt('removed', fn() => [$keys, $manager->removeEventHandler('shop', 'OnSold', $keys[5]), $manager->removeEventHandler('shop', 'OnSold', 99)]);
$event = new Main\Event('shop', 'OnSold', ['id' => 1, 'count' => 2]);
$event->send();
attempt('results', fn() => array_map(fn($result) => [$result->getType(), $result->getParameters()], $event->getResults()));
$manager->addEventHandler('shop', 'OnPaid', fn() => throw new \DomainException('no'));
$manager->addEventHandler('shop', 'OnPaid', fn() => print "second\n");
attempt('throws', fn() => (new Main\Event('shop', 'OnPaid'))->send());
