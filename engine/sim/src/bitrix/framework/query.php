<?php
// The ORM's SELECT from one table.

namespace Bitrix\Main\ORM\Query;

use Bitrix\Main\ORM\Fields\ExpressionField;

class Query
{
    // The longer prefix of a filter's key comes before the shorter.
    const OPERATORS = ['!><' => 'NOT BETWEEN', '><' => 'BETWEEN', '!==' => '<>', '==' => '=', '!=' => '<>', '<>' => '<>', '<=' => '<=',
        '>=' => '>=', '=%' => 'LIKE', '%=' => 'LIKE', '!@' => '<>', '!%' => 'NOT LIKE', '<' => '<', '>' => '>', '=' => '=', '@' => '=',
        '%' => 'LIKE', '!' => '<>', '' => '='];

    private $select = [];
    private $filter = [];
    private $conditions = [];
    private $group = [];
    private $order = [];
    private $limit = 0;
    private $offset = 0;
    private $runtime = [];

    public function __construct(private $entity) {}
    public function setSelect(array $select) { $this->select = $select; return $this; }
    public function addSelect($field, $alias = null) { $this->select[$alias ?: count($this->select)] = $field; return $this; }
    public function setFilter(array $filter) { $this->filter = $filter; return $this; }
    public function addFilter($key, $value) { $this->conditions[] = $key === null ? $value : [$key => $value]; return $this; }
    public function where($field, ...$test) { return $this->addFilter((count($test) > 1 ? ['in' => '@', 'like' => '=%'][$test[0]] ?? $test[0] : '=') . $field, end($test)); }
    public function whereNot($field, $value) { return $this->addFilter("!=$field", $value); }
    public function whereIn($field, $values) { return $this->addFilter("@$field", $values); }
    public function whereNull($field) { return $this->addFilter("=$field", null); }
    public function whereNotNull($field) { return $this->addFilter("!=$field", null); }
    public function setGroup($group) { $this->group = (array)$group; return $this; }
    public function setOrder($order) { $this->order = (array)$order; return $this; }
    public function addOrder($field, $direction = 'ASC') { $this->order[$field] = $direction; return $this; }
    public function setLimit($limit) { $this->limit = $limit; return $this; }
    public function setOffset($offset) { $this->offset = $offset; return $this; }
    public function registerRuntimeField($first, $second = null) { $this->runtime[($second ?? $first)->getName()] = $second ?? $first; return $this; }
    public function exec() { return $this->entity->getConnection()->query($this->getQuery()); }
    public function fetch() { return $this->exec()->fetch(); }
    public function fetchAll() { return $this->exec()->fetchAll(); }
    public function queryCountTotal() { return $this->entity->getConnection()->queryScalar('SELECT COUNT(*) FROM ' . $this->entity->table() . $this->condition()); }
    private function helper() { return $this->entity->getConnection()->getSqlHelper(); }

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
        $field = is_object($field) ? $field : $this->runtime[$field] ?? $this->entity->getField($field);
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
