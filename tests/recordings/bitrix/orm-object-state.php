<?php
// What an object knows of its changes.

use Shop\ProductTable;

require __DIR__ . '/helpers.php';

$desk = ProductTable::getByPrimary(1, ['select' => ['STOCK']])->fetchObject();
attempt('partly read', fn() => [$desk->getId(), $desk->getName(), $desk->hasName(), $desk->state]);
attempt('require', fn() => $desk->requireName());
attempt('fill', fn() => $desk->fillName());
attempt('change', fn() => [$desk->setStock('7')->getStock(), $desk->remindActualStock(), $desk->isStockChanged(), $desk->state]);
attempt('back', fn() => [$desk->setStock(10)->isStockChanged(), get_class($desk->save())]);
attempt('key', fn() => $desk->setId(5));
attempt('unknown', fn() => $desk->getNope());
attempt('unknown by name', fn() => $desk->get('NOPE'));
attempt('as an array', fn() => [$desk['STOCK'], isset($desk['PRICE']), $desk->primary]);
attempt('no row', fn() => ProductTable::getById(9)->fetchObject());
