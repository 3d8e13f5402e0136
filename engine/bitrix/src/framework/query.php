<?php
// The ORM's SELECT from one table.

namespace Bitrix\Main\ORM\Query;

use Bitrix\Main\ArgumentException;
use Bitrix\Main\ORM\Fields;
use Bitrix\Main\ORM\Objectify;

class Join
{
    const TYPE_INNER = 'INNER';
    const TYPE_LEFT = 'LEFT';

    public static function on($field, $other) { return new Filter\ConditionTree(); }
}

class Expression
{
    public function count($field) { return $field === '*' ? new Fields\ExpressionField('COUNT', 'COUNT(*)') : $this->of('COUNT', $field); }
    public function sum($field) { return $this->of('SUM', $field); }
    public function min($field) { return $this->of('MIN', $field); }
    public function max($field) { return $this->of('MAX', $field); }
    private function of($function, $field) { return new Fields\ExpressionField("{$function}_$field", "$function(%s)", $field); }
}

class Result extends \Bitrix\Main\DB\Result
{
    // `$hidden` is the primary key, where it was selected only for the sake of objects.
    public function __construct($answer, private $entity, private $hidden) { parent::__construct($answer['rows'], $answer['dates']); }
    public function fetch($converter = null) { return ($row = parent::fetch($converter)) && $this->hidden ? array_diff_key($row, $this->hidden) : $row; }
    public function fetchObject() { return ($row = parent::fetch()) ? $this->entity->wakeUpObject($row) : null; }
    public function fetchCollection() { for ($all = []; $object = $this->fetchObject();) { $all[] = $object; } return new Objectify\Collection($this->entity, $all); }
}

class Query
{
    private $select = [];
    private $filter = [];
    private $conditions;
    private $countsTotal = false;
    private $isDistinct = false;
    private $group = [];
    private $order = [];
    private $limit = 0;
    private $offset = 0;
    // Runtime fields and aliases, by name.
    private $named = [];

    public function __construct(private $entity) {}
    public static function filter() { return new Filter\ConditionTree(); }
    public static function expr() { return new Expression(); }
    public function getEntity() { return $this->entity; }
    public function setSelect(array $select) { $this->select = $select; return $this; }
    public function addSelect($field, $alias = '') { $alias ? $this->select[$alias] = $field : $this->select[] = $field; return $this; }
    public function setFilter(array $filter) { $this->filter = $filter; return $this; }
    public function addFilter($key, $value) { $key === null ? $this->filter[] = $value : $this->filter[$key] = $value; return $this; }
    public function countTotal($counts = true) { $this->countsTotal = $counts; return $this; }
    public function setDistinct($is = true) { $this->isDistinct = $is; return $this; }
    public function setCacheTtl($seconds) { return $this; }
    public function setGroup($group) { $this->group = (array)$group; return $this; }
    public function addGroup($field) { $this->group[] = $field; return $this; }
    public function setLimit($limit) { $this->limit = $limit; return $this; }
    public function setOffset($offset) { $this->offset = $offset; return $this; }
    public function fetch() { return $this->exec()->fetch(); }
    public function fetchAll() { return $this->exec()->fetchAll(); }
    public function fetchObject() { return $this->setSelect($this->select ?: ['*'])->exec()->fetchObject(); }
    public function fetchCollection() { return $this->setSelect($this->select ?: ['*'])->exec()->fetchCollection(); }
    public function getQuery() { return $this->statement($this->selected()); }
    public function queryCountTotal() { return $this->entity->getConnection()->queryScalar("SELECT COUNT(*) FROM (SELECT 1 AS ONE {$this->source($this->selected())}) counted"); }
    private function helper() { return $this->entity->getConnection()->getSqlHelper(); }

    public function __call($method, $arguments)
    {
        str_starts_with($method, 'where') || str_starts_with($method, 'having') || __unsupported("Query::$method");
        ($this->conditions ??= self::filter())->{str_replace('having', 'where', $method)}(...$arguments);

        return $this;
    }

    public function setOrder($order)
    {
        $this->order = [];
        foreach ((array)$order as $field => $direction) {
            is_int($field) ? $this->addOrder($direction) : $this->addOrder($field, $direction);
        }

        return $this;
    }

    public function addOrder($field, $direction = 'ASC')
    {
        $direction = strtoupper($direction);
        $this->order[$field] = $direction === 'ASC' || $direction === 'DESC' ? $direction : throw new ArgumentException("Invalid order \"$direction\"");

        return $this;
    }

    public function registerRuntimeField($name, $field = null)
    {
        $field = is_array($field) ? Fields\Field::__declared($name, $field) : $field ?? $name;
        $field instanceof Fields\ExpressionField || __unsupported("'runtime' => [new " . get_class($field) . ']');
        $this->named[strtoupper(is_string($name) && $name !== '' ? $name : $field->getName())] = $field;

        return $this;
    }

    public function exec()
    {
        $fields = $this->selected();
        $hidden = [];
        foreach ($this->isDistinct || $this->groups($fields) !== null ? [] : $this->entity->getPrimaryArray() as $name) {
            isset($fields[$name]) || $hidden[$name] = $this->entity->getField($name);
        }
        $result = new Result($this->entity->getConnection()->__send($this->statement($fields + $hidden)), $this->entity, $hidden);
        foreach ($fields as $name => $field) {
            foreach ($field->getFetchDataModifiers() as $modifier) {
                $result->addFetchDataModifier(fn($row) => array_replace($row, [$name => $modifier($row[$name], $this, $row, $name)]));
            }
        }
        if ($this->countsTotal) {
            $count = $result->getSelectedRowsCount();
            $result->setCount($this->limit ? ($count < $this->limit ? $this->offset + $count : $this->queryCountTotal()) : $count);
        }

        return $result;
    }

    public function __field($name)
    {
        $field = match (true) {
            is_object($name) => $name,
            str_contains($name, '.') || str_contains($name, '*') => __unsupported($name),
            isset($this->named[strtoupper($name)]) => $this->named[strtoupper($name)],
            $this->entity->hasField($name) => $this->entity->getField($name),
            default => throw new \Bitrix\Main\SystemException("Unknown field definition `$name` ($name) for {$this->entity->getFullName()} Entity.", 100),
        };

        return $field instanceof Fields\Relations\Reference ? __unsupported('Reference') : $field;
    }

    public function __column($field)
    {
        if (!$field instanceof Fields\ExpressionField) {
            return $this->helper()->quote($field->getColumnName());
        }

        return vsprintf($field->getParameter('expression'), array_map(fn($name) => $this->__column($this->__field($name)), $field->getParameter('from')));
    }

    public function __isAggregate($field)
    {
        return $field instanceof Fields\ExpressionField && preg_match('/^(.*[^\w])?(AVG|COUNT|MAX|MIN|SUM|GROUP_CONCAT) *\(/i', $sql = $this->__column($field)) && stripos($sql, 'SELECT') === false;
    }

    // The fields by the keys that rows will have.
    private function selected()
    {
        $fields = [];
        foreach ($this->select as $alias => $name) {
            if ($name === '*') {
                $fields += $this->entity->getScalarFields();
                continue;
            }
            $field = is_array($name) ? Fields\Field::__declared($alias, $name) : $this->__field($name);
            if (is_string($alias) && $this->entity->hasField($alias) && $this->entity->getField($alias) !== $field) {
                throw new ArgumentException("Alias \"$alias\" matches already existing field \"$alias\" of initial entity \"{$this->entity->getFullName()}\".");
            }
            $alias = is_string($alias) ? $alias : ($field instanceof Fields\ExpressionField && is_string($name) ? $name : $field->getName());
            $fields[$alias] = $this->named[strtoupper($alias)] = $field;
        }

        return $fields;
    }

    // Null unless rows are grouped. Beside an aggregate, every other field that is selected or sorted by joins the group.
    private function groups($fields)
    {
        $used = [...array_values($fields), ...array_map([$this, '__field'], array_keys($this->order))];
        $plain = array_filter($used, fn($field) => !$this->__isAggregate($field));
        if (!$this->group && count($plain) === count($used)) {
            return null;
        }
        $implied = count($plain) < count($used) ? array_filter($plain, fn($field) => $field->getParameter('from') !== []) : [];

        return array_unique(array_map([$this, '__column'], [...array_map([$this, '__field'], $this->group), ...$implied]));
    }

    private function source($fields)
    {
        [$where, $having] = (new \Txlab\Filter($this))->divided($this->filter, $this->conditions);
        $groups = $this->groups($fields);
        $having !== '' && $groups === null && __unsupported('HAVING');

        return "FROM {$this->entity->__table()}" . ($where === '' ? '' : " WHERE $where")
            . ($groups ? ' GROUP BY ' . implode(', ', $groups) : '') . ($having === '' ? '' : " HAVING $having");
    }

    private function statement($fields)
    {
        // With nothing selected, a row is just a 1.
        [$helper, $columns, $order] = [$this->helper(), $this->select ? [] : ['1'], []];
        foreach ($fields as $name => $field) {
            $column = $this->__column($field);
            $columns[] = $column === $helper->quote($name) ? $column : "$column AS {$helper->quote($name)}";
        }
        foreach ($this->order as $name => $direction) {
            $column = $this->__column($field = $this->__field($name));
            // Bitrix sorts NULL as the least value on PostgreSQL too.
            $order[] = __setting('postgres') && $this->mayBeNull($field) ? "($column) IS NOT NULL $direction, $column $direction" : "$column $direction";
        }
        $sql = 'SELECT ' . ($this->isDistinct ? 'DISTINCT ' : '') . __implode(', ', $columns) . " {$this->source($fields)}" . ($order ? ' ORDER BY ' . __implode(', ', $order) : '');

        return $this->limit > 0 ? $helper->getTopSql($sql, $this->limit, $this->offset) : $sql;
    }

    private function mayBeNull($field)
    {
        return !$field instanceof Fields\ScalarField || $this->entity->getConnection()->getTableField($this->entity->getDBTableName(), strtoupper($field->getColumnName()))?->isNullable();
    }
}
