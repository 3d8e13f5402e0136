<?php
// What the scripts that require this file share. It is no script itself.

use Bitrix\Main\Application;
use Bitrix\Main\ORM;

function attempt(string $label, callable $action): void
{
    try {
        echo "$label: " . json_encode($action()) . "\n";
    } catch (\Throwable $error) {
        echo "$label: throws " . get_class($error) . "\n";
    }
}

function show(string $table): void
{
    $rows = Application::getConnection()->query("SELECT * FROM $table ORDER BY ID")->fetchAll();
    echo "$table: ", implode(' | ', array_map(fn($row) => implode(',', array_map(fn($value) => $value ?? 'NULL', $row)), $rows)), "\n";
}

function verdict($result): array
{
    return [$result->isSuccess(), array_map(fn($error) => $error->getCode(), $result->getErrors())];
}

// A table with a column of each kind, all of which may be NULL.
class NoteTable extends ORM\Data\DataManager
{
    public static function getTableName() { return 'shop_note'; }

    public static function getMap()
    {
        return [
            new ORM\Fields\IntegerField('ID', ['primary' => true, 'autocomplete' => true]),
            new ORM\Fields\StringField('TITLE'),
            new ORM\Fields\IntegerField('RANK_NO'),
            new ORM\Fields\FloatField('AMOUNT'),
            new ORM\Fields\BooleanField('DONE', ['values' => ['N', 'Y']]),
            new ORM\Fields\DatetimeField('DUE'),
        ];
    }
}

function createNotes(): void
{
    $db = Application::getConnection();
    [$key, $moment] = $db->getType() === 'pgsql' ? ['SERIAL', 'TIMESTAMP'] : ['INT AUTO_INCREMENT', 'DATETIME'];
    $db->queryExecute("CREATE TABLE shop_note (ID $key PRIMARY KEY, TITLE VARCHAR(10), RANK_NO INT, AMOUNT DECIMAL(8, 2), DONE CHAR(1), DUE $moment)");
    $db->queryExecute("INSERT INTO shop_note (TITLE, RANK_NO, AMOUNT, DONE, DUE) VALUES
        ('Alpha', 1, 1.5, 'Y', '2025-01-10 10:00:00'), ('a_b%', 0, 0, 'N', '2025-02-10 10:00:00'), ('', 3, 7, 'N', NULL), (NULL, NULL, NULL, NULL, NULL)");
}

function tryFilters(array $filters): void
{
    foreach ($filters as $filter) {
        attempt(json_encode($filter), fn() => noteIds(NoteTable::query()->setFilter($filter)));
    }
}

function noteIds($query): string
{
    return implode(',', array_column($query->setSelect(['ID'])->setOrder(['ID'])->fetchAll(), 'ID'));
}

// The training block's elements, each with its price and stock.
function showElements(): void
{
    $list = CIBlockElement::GetList(['ID' => 'ASC'], ['IBLOCK_ID' => 1], false, false, ['ID', 'NAME', 'CODE', 'ACTIVE', 'PROPERTY_PRICE', 'PROPERTY_STOCK']);
    while ($row = $list->Fetch()) {
        echo json_encode([$row['ID'], $row['NAME'], $row['CODE'], $row['ACTIVE'], $row['PROPERTY_PRICE_VALUE'], $row['PROPERTY_STOCK_VALUE']]), "\n";
    }
}
