<?php
// The ORM's SELECT from one table.

namespace Bitrix\Main\ORM\Query;

use Bitrix\Main\ORM\Fields\ExpressionField;
use Bitrix\Main\ORM\Fields\Relations\Reference;
use Bitrix\Main\ORM\Objectify;

class Join
{
    const TYPE_INNER = 'INNER';
    const TYPE_LEFT = 'LEFT';

    public static function on($field, $other) { return new Filter\ConditionTree(); }
}

class Expression
{
    public function count($field) { return $this->of('COUNT', $field); }
    public function sum($field) { return $this->of('SUM', $field); }
    public function min($field) { return $this->of('MIN', $field); }
    public function max($field) { return $this->of('MAX', $field); }
    private function of($function, $field) { return new ExpressionField("{$function}_$field", "$function(%s)", $field); }
}

class Result extends \Bitrix\Main\DB\Result
{
    public function __construct($rows, private $class, private $count) { parent::__construct($rows); }
    public function getCount() { return (int)($this->count ?? throw new \Bitrix\Main\ObjectPropertyException('count')); }
    public function fetchObject() { return ($row = $this->fetch()) ? new Objectify\EntityObject($this->class, $row) : null; }
    public function fetchCollection() { return new Objectify\Collection(array_map(fn($row) => new Objectify\EntityObject($this->class, $row), $this->fetchAll())); }
}

// The `where` methods. Each adds a filter in the form of an array.
trait Conditions
{
    private $conditions = [];

    public function addFilter($key, $value) { $this->conditions[] = $key === null ? $value : [$key => $value]; return $this; }
    public function whereNot($field, $value) { return $this->addFilter("!=$field", $value); }
    public function whereIn($field, $values) { return $this->addFilter("@$field", $values); }
    public function whereNotIn($field, $values) { return $this->addFilter("!@$field", $values); }
    public function whereBetween($field, $least, $most) { return $this->addFilter("><$field", [$least, $most]); }
    public function whereLike($field, $pattern) { return $this->addFilter("=%$field", $pattern); }
    public function whereNull($field) { return $this->addFilter("=$field", null); }
    public function whereNotNull($field) { return $this->addFilter("!=$field", null); }

    public function where($field, ...$test)
    {
        if (is_array($field)) {
            array_map(fn($each) => $this->where(...(is_array($each) ? $each : [$each])), $field);

            return $this;
        }
        $operator = count($test) > 1 ? ['in' => '@', 'like' => '=%', 'between' => '><'][$test[0]] ?? $test[0] : '=';

        return $test ? $this->addFilter($operator . $field, end($test)) : $this->addFilter(null, $field->toArray());
    }
}

class Query
{
    use Conditions;

    // The longer prefix of a filter's key comes before the shorter.
    const OPERATORS = ['!><' => 'NOT BETWEEN', '><' => 'BETWEEN', '!==' => '<>', '==' => '=', '!=' => '<>', '<>' => '<>', '<=' => '<=',
        '>=' => '>=', '=%' => 'LIKE', '%=' => 'LIKE', '!@' => '<>', '!%' => 'NOT LIKE', '<' => '<', '>' => '>', '=' => '=', '@' => '=',
        '%' => 'LIKE', '!' => '<>', '' => '='];

    private $select = [];
    private $filter = [];
    private $countsTotal = false;
    private $group = [];
    private $order = [];
    private $limit = 0;
    private $offset = 0;
    private $runtime = [];

    public function __construct(private $entity) {}
    public function setSelect(array $select) { $this->select = $select; return $this; }
    public function addSelect($field, $alias = null) { $this->select[$alias ?: count($this->select)] = $field; return $this; }
    public function setFilter($filter) { $this->filter = is_array($filter) ? $filter : $filter->toArray(); return $this; }
    public function countTotal($counts = true) { $this->countsTotal = $counts; return $this; }
    public function setCacheTtl($seconds) { return $this; }
    public static function filter() { return new Filter\ConditionTree(); }
    public static function expr() { return new Expression(); }
    public function setGroup($group) { $this->group = (array)$group; return $this; }
    public function setOrder($order) { $this->order = (array)$order; return $this; }
    public function addOrder($field, $direction = 'ASC') { $this->order[$field] = $direction; return $this; }
    public function setLimit($limit) { $this->limit = $limit; return $this; }
    public function setOffset($offset) { $this->offset = $offset; return $this; }
    public function fetch() { return $this->exec()->fetch(); }
    public function fetchAll() { return $this->exec()->fetchAll(); }
    public function fetchObject() { return $this->exec()->fetchObject(); }
    public function fetchCollection() { return $this->exec()->fetchCollection(); }
    public function queryCountTotal() { return $this->entity->getConnection()->queryScalar('SELECT COUNT(*) FROM ' . $this->entity->table() . $this->condition()); }
    private function helper() { return $this->entity->getConnection()->getSqlHelper(); }

    public function registerRuntimeField($first, $second = null)
    {
        $field = $second ?? $first;
        $this->runtime[is_string($first) && $first !== '' ? $first : $field->getName()] = is_object($field) ? $field : __unsupported("'runtime' => [[…]]");

        return $this;
    }

    public function exec()
    {
        $count = $this->countsTotal ? $this->queryCountTotal() : null;

        return new Result($this->entity->getConnection()->query($this->getQuery())->fetchAll(), $this->entity->getDataClass(), $count);
    }

    public function getQuery()
    {
        $columns = [];
        foreach ($this->select ?: ['*'] as $alias => $field) {
            $name = is_string($alias) ? $alias : (is_object($field) ? $field->getName() : $field);
            $column = $field === '*' ? '*' : $this->column($field);
            $columns[] = $field === '*' || $column === $this->helper()->quote($name) ? $column : "$column AS " . $this->helper()->quote($name);
        }
        $order = [];
        foreach ($this->order as $field => $direction) {
            $order[] = is_int($field) ? $this->column($direction) : $this->column($field) . (strtoupper($direction) === 'DESC' ? ' DESC' : ' ASC');
        }
        $sql = 'SELECT ' . implode(', ', $columns) . ' FROM ' . $this->entity->table() . $this->condition()
            . ($this->group ? ' GROUP BY ' . implode(', ', array_map(fn($field) => $this->column($field), $this->group)) : '')
            . ($order ? ' ORDER BY ' . implode(', ', $order) : '');

        return $this->helper()->getTopSql($sql, $this->limit, $this->offset);
    }

    public function condition()
    {
        $condition = $this->join($this->conditions ? [$this->filter, ...$this->conditions] : $this->filter);

        return $condition === '' ? '' : " WHERE $condition";
    }

    private function column($field)
    {
        if (is_string($field) && str_contains($field, '.')) {
            __unsupported($field);
        }
        $field = is_object($field) ? $field : $this->runtime[$field] ?? $this->entity->getField($field);
        if ($field instanceof Reference) {
            __unsupported('Reference');
        }
        if ($field instanceof ExpressionField) {
            return vsprintf($field->getParameter('expression'), array_map(fn($name) => $this->column($name), $field->getParameter('from')));
        }

        return $this->helper()->quote($field->getName());
    }

    private function join(array $filter)
    {
        $parts = [];
        foreach (array_diff_key($filter, ['LOGIC' => true]) as $key => $value) {
            $part = is_int($key) ? $this->join($value) : $this->test($key, $value);
            $parts[] = is_int($key) && count($value) > 1 && $part !== '' ? "($part)" : $part;
        }

        return implode(strtoupper($filter['LOGIC'] ?? '') === 'OR' ? ' OR ' : ' AND ', array_filter($parts));
    }

    private function test($key, $value)
    {
        foreach (self::OPERATORS as $prefix => $operator) {
            if (str_starts_with($key, $prefix)) {
                break;
            }
        }
        $name = substr($key, strlen($prefix));
        $column = $this->column($name);
        $quote = fn($each) => $this->helper()->convertToDb(isset($this->runtime[$name]) ? $each : $this->entity->cast([$name => $each])[$name]);

        return match (true) {
            str_ends_with($operator, 'BETWEEN') => "$column $operator {$quote($value[0])} AND {$quote($value[1])}",
            $value === null => $operator === '<>' ? "$column IS NOT NULL" : "$column IS NULL",
            $value === [] => $operator === '<>' ? '1 = 1' : '1 = 0',
            is_array($value) => $column . ($operator === '<>' ? ' NOT IN (' : ' IN (') . implode(', ', array_map($quote, $value)) . ')',
            $prefix === '%', $prefix === '!%' => "$column $operator " . $quote("%$value%"),
            default => "$column $operator " . $quote($value),
        };
    }
}

namespace Bitrix\Main\ORM\Query\Filter;

class ConditionTree
{
    use \Bitrix\Main\ORM\Query\Conditions;

    const LOGIC_OR = 'or';
    const LOGIC_AND = 'and';

    private $logic = 'and';

    public function logic($logic) { $this->logic = $logic; return $this; }
    public function toArray() { return ['LOGIC' => $this->logic, ...$this->conditions]; }
}
