<?php
// DATE columns, through raw SQL and the ORM.

use Bitrix\Main\Application;
use Bitrix\Main\ORM;
use Bitrix\Main\ORM\Fields;
use Bitrix\Main\Type;

require __DIR__ . '/helpers.php';

$db = Application::getConnection();
class VisitTable extends ORM\Data\DataManager
{
    public static function getTableName() { return 'shop_visit'; }
    public static function getMap() { return [new Fields\IntegerField('ID', ['primary' => true]), new Fields\DateField('DAY_OF'), new Fields\StringField('LABEL')]; }
}
$db->queryExecute('CREATE TABLE shop_visit (ID INT PRIMARY KEY, DAY_OF DATE, LABEL VARCHAR(20))');
attempt('add', fn() => VisitTable::add(['ID' => 1, 'DAY_OF' => new Type\DateTime('05.03.2025 10:00:00'), 'LABEL' => '2025-03-05'])->getId());
attempt('raw text', fn() => $db->add('shop_visit', ['ID' => 2, 'DAY_OF' => '2025-03-06']));
attempt('row', fn() => array_map(fn($value) => get_debug_type($value) . " $value", VisitTable::getRowById(1)));
attempt('aliases', fn() => array_map('get_debug_type', $db->query('SELECT DAY_OF AS A, LABEL AS B FROM shop_visit WHERE ID = 1')->fetch()));
attempt('filter', fn() => VisitTable::getCount(['=DAY_OF' => new Type\Date('05.03.2025')]));
