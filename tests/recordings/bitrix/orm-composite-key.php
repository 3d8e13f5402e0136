<?php
// A table with a key of two columns.

use Bitrix\Main\Application;
use Bitrix\Main\ORM;

require __DIR__ . '/helpers.php';

$db = Application::getConnection();
class LinkTable extends ORM\Data\DataManager
{
    public static function getTableName() { return 'shop_link'; }
    public static function getMap() { return ['A' => ['data_type' => 'integer', 'primary' => true], 'B' => ['data_type' => 'string', 'primary' => true], 'USES' => ['data_type' => 'integer']]; }
}
$db->queryExecute('CREATE TABLE shop_link (A INT, B VARCHAR(5), USES INT, PRIMARY KEY (A, B))');
attempt('add', fn() => LinkTable::add(['A' => 1, 'B' => 'x', 'USES' => 0])->getId());
attempt('add again', fn() => LinkTable::add(['A' => 1, 'B' => 'x'])->getId());
attempt('addMulti', fn() => verdict(LinkTable::addMulti([['A' => 1, 'B' => 'y'], ['A' => 2, 'B' => 'y']])));
attempt('update', fn() => LinkTable::update(['A' => 1, 'B' => 'x'], ['USES' => 5])->getAffectedRowsCount());
attempt('one scalar', fn() => verdict(LinkTable::update(1, ['USES' => 6])));
attempt('updateMulti', fn() => LinkTable::updateMulti([['A' => 1, 'B' => 'y'], ['A' => 2, 'B' => 'y']], ['USES' => 7])->getAffectedRowsCount());
attempt('delete', fn() => verdict(LinkTable::delete(['A' => 2, 'B' => 'y'])));
attempt('rows', fn() => LinkTable::getList(['order' => ['A', 'B']])->fetchAll());
