<?php
// The checks, events and statements behind CIBlockElement.

namespace Txlab;

use Bitrix\Main\Application;
use Bitrix\Main\EventManager;

class Iblock
{
    const COLUMNS = ['ID', 'IBLOCK_ID', 'NAME', 'CODE', 'XML_ID', 'ACTIVE', 'SORT', 'PREVIEW_TEXT', 'DETAIL_TEXT'];

    public static function element($id) { return Application::getConnection()->query('SELECT ID, IBLOCK_ID, CODE, NAME FROM b_iblock_element WHERE ID = ' . (int)$id)->fetch(); }
    private static function handlers($event) { return array_column(EventManager::getInstance()->findEventHandlers('iblock', $event), 'CALLBACK'); }
    public static function tell($event, $subject) { foreach (self::handlers($event) as $handler) { $handler($subject); } }

    // False from a handler forbids the write.
    public static function ask($event, &$subject)
    {
        $GLOBALS['APPLICATION']->ResetException();
        foreach (self::handlers($event) as $handler) {
            if ($handler($subject) === false) {
                return false;
            }
        }

        return true;
    }

    // A required property is checked only if it is given.
    public static function faults($fields, $isNew)
    {
        $block = Declared::IBLOCKS[(int)($fields['IBLOCK_ID'] ?? 0)] ?? null;
        $faults = [];
        ($isNew || isset($fields['NAME'])) && ($fields['NAME'] ?? '') . '' === '' && $faults[] = 'The element has no name.';
        $block || $faults[] = 'The information block is wrong.';
        if (!empty($block['unique_code']) && ($fields['CODE'] ?? '') != '') {
            $code = Application::getConnection()->getSqlHelper()->convertToDbString($fields['CODE']);
            $twins = 'SELECT ID FROM b_iblock_element WHERE IBLOCK_ID = ' . (int)$fields['IBLOCK_ID'] . " AND CODE = $code AND ID <> " . ($isNew ? 0 : $fields['ID']);
            Application::getConnection()->query($twins)->fetch() && $faults[] = 'Another element has this code.';
        }
        foreach (self::known($block, $fields['PROPERTY_VALUES'] ?? []) as $property => $value) {
            $code = array_search($property, $block['properties']);
            $value === '' && in_array($code, $block['required']) && $faults[] = "The required property \"$code\" is empty.";
        }

        return $faults;
    }

    // It checks nothing and reports nothing. With `$isAll`, a property that is not given loses its value.
    public static function setProperties($id, $blockId, $values, $isAll)
    {
        \Bitrix\Main\Loader::__expect('iblock', 'CIBlockElement');
        [$db, $id, $block] = [Application::getConnection(), (int)$id, Declared::IBLOCKS[(int)$blockId] ?? null];
        $values = self::known($block, $values) + ($isAll ? array_fill_keys($block['properties'] ?? [], '') : []);
        if (!$values || $id <= 0) {
            return;
        }
        $stored = array_column($db->query("SELECT ID, IBLOCK_PROPERTY_ID, VALUE FROM b_iblock_element_property WHERE IBLOCK_ELEMENT_ID = $id")->fetchAll(), null, 'IBLOCK_PROPERTY_ID');
        foreach ($values as $property => $value) {
            [$row, $text] = [$stored[$property] ?? null, $db->getSqlHelper()->convertToDbString($value)];
            $value === ($row['VALUE'] ?? '') || $db->queryExecute(match (true) {
                !$row => "INSERT INTO b_iblock_element_property (IBLOCK_ELEMENT_ID, IBLOCK_PROPERTY_ID, VALUE) VALUES ($id, $property, $text)",
                $value === '' => "DELETE FROM b_iblock_element_property WHERE ID = {$row['ID']}",
                default => "UPDATE b_iblock_element_property SET VALUE = $text WHERE ID = {$row['ID']}",
            });
        }
    }

    // The values as texts, by property ID. A code that the block lacks is passed over.
    private static function known($block, $values)
    {
        $known = [];
        foreach (is_array($values) ? $values : [] as $key => $value) {
            $value = is_array($value) ? $value['VALUE'] ?? __unsupported("'$key' => […]") : $value;
            $property = $block['properties'][$key] ?? (in_array($key, $block['properties'] ?? [], true) ? $key : null);
            $property && $known[$property] = "$value";
        }

        return $known;
    }
}

// CIBlockElement::GetList.
class ElementList
{
    private $joins = [];
    private $blocks;

    public function read($order, $filter, $group, $page, $select)
    {
        global $DB;
        $group && __unsupported('GetList(…, $group)');
        array_diff_key($page, ['nTopCount' => true]) && __unsupported("GetList(…, ['" . array_key_first($page) . "' => …])");
        $this->blocks = array_intersect_key(Declared::IBLOCKS, array_flip((array)($filter['IBLOCK_ID'] ?? $filter['=IBLOCK_ID'] ?? []))) ?: Declared::IBLOCKS;
        $tests = array_filter(array_map(fn($key, $value) => $this->test($key, $value), array_keys($filter), $filter));
        $sorts = array_map(fn($name, $direction) => $this->column($name) . (stripos($direction, 'desc') === false ? '' : ' DESC'), array_keys($order), $order);
        $columns = [];
        foreach ([...($select && !in_array('*', $select) ? [] : Iblock::COLUMNS), ...array_diff($select, ['*']), ...array_keys($order)] as $name) {
            $column = $this->column($name = strtoupper($name));
            $columns += str_starts_with($name, 'PROPERTY_') ? ["{$name}_VALUE" => $column, "{$name}_VALUE_ID" => str_replace('.VALUE', '.ID', $column)] : [$name => $column];
        }
        $source = 'FROM b_iblock_element E' . implode($this->joins) . ($tests ? ' WHERE ' . implode(' AND ', $tests) : '');
        if ($group === []) {
            return $DB->Query("SELECT COUNT(*) AS CNT $source")->Fetch()['CNT'];
        }
        $items = implode(', ', array_map(fn($name, $column) => $column === "E.$name" ? $column : "$column AS $name", array_keys($columns), $columns));

        return $DB->Query($DB->TopSql("SELECT $items $source" . ($sorts ? ' ORDER BY ' . implode(', ', $sorts) : ''), $page['nTopCount'] ?? 0));
    }

    private function column($name)
    {
        $name = strtoupper($name);
        if (in_array($name, Iblock::COLUMNS)) {
            return "E.$name";
        }
        $ids = str_starts_with($name, 'PROPERTY_') ? array_column(array_column($this->blocks, 'properties'), substr($name, 9)) : [];
        $id = count($ids) === 1 ? $ids[0] : __unsupported("GetList: '$name'");
        $this->joins[$id] = " LEFT JOIN b_iblock_element_property P$id ON P$id.IBLOCK_ELEMENT_ID = E.ID AND P$id.IBLOCK_PROPERTY_ID = $id";

        return "P$id.VALUE";
    }

    // An empty value is no condition, so a missing ID selects every element. False asks for NULL.
    private function test($key, $value)
    {
        $name = strtoupper(ltrim($key, Filter::SIGNS));
        $sign = substr($key, 0, strlen($key) - strlen($name));
        if (in_array($name, ['CHECK_PERMISSIONS', 'SHOW_NEW', 'SHOW_HISTORY'])) {
            return '';
        }
        $column = $this->column($name);
        in_array($sign, ['', '=', '!', '!=', '%', '<', '<=', '>', '>='], true) || __unsupported("GetList: '$key'");
        $isNegated = str_starts_with($sign, '!');
        if ($value === false) {
            return "$column IS " . ($isNegated ? 'NOT NULL' : 'NULL');
        }
        $test = in_array($name, ['ID', 'IBLOCK_ID', 'SORT'])
            ? new NumberTest($column, $isNegated, fn($value) => (int)$value)
            : new TextTest($column, $isNegated, fn($value) => Application::getConnection()->getSqlHelper()->convertToDbString("$value"));
        if ($value === [] || !is_array($value) && "$value" === '') {
            return '';
        }
        // Unlike the ORM, it never changes the letter case.
        $isPart = $sign === '%' && $test instanceof TextTest;
        $sql = $isPart ? $test->sql('=%', array_map([TextTest::class, 'containing'], (array)$value)) : $test->sql(ltrim($sign, '!') ?: '=%', $value);

        return $isNegated ? "($column IS NULL OR $sql)" : $sql;
    }
}
