<?php
// Builds pieces of SQL for either driver.

namespace Bitrix\Main\DB;

use Bitrix\Main\ArgumentException;
use Bitrix\Main\Type;

class SqlHelper
{
    public function __construct(protected $connection) {}
    public function getCurrentDateTimeFunction() { return __setting('postgres') ? 'now()' : 'NOW()'; }
    public function convertToDbString($value, $length = null) { return "'{$this->forSql($value, $length)}'"; }
    public function convertToDbText($value) { return $this->convertToDbString($value); }
    public function convertToDbFloat($value, $scale = null) { return "'" . ($scale === null ? (float)$value : round($value, $scale)) . "'"; }
    public function convertToDbDate($value) { return $this->moment($value, 'Y-m-d'); }
    public function convertToDbDateTime($value) { return $this->moment($value, 'Y-m-d H:i:s'); }
    public function prepareAssignment($table, $column, $value) { return "{$this->quote($column)} = {$this->convertToDb($value, $this->connection->getTableField($table, $column))}"; }

    public function convertToDbInteger($value, $size = 8)
    {
        $most = [2 => 32767, 4 => 2147483647][$size] ?? PHP_INT_MAX;
        $value = (int)$value;

        return $value > $most ? $most : ($value < -$most ? -$most - 1 : $value);
    }

    public function convertToDb($value, $field = null)
    {
        return match (true) {
            $value === null => 'NULL',
            $value instanceof SqlExpression => $value->compile(),
            $field === null => $this->convertToDbString($value),
            default => $field->__toSql($value, $this),
        };
    }

    // The limit goes after all of the text, whatever that ends with.
    public function getTopSql($sql, $limit, $offset = 0)
    {
        [$limit, $offset] = [(int)$limit, (int)$offset];
        if ($offset > 0 && $limit <= 0) {
            throw new ArgumentException('Limit must be set if offset is set');
        }

        return $limit > 0 ? "$sql\nLIMIT {$this->range($limit, $offset)}" : $sql;
    }

    public function prepareInsert($table, array $fields, $returnAsArray = false)
    {
        $values = $this->literals($table, $fields);

        return $returnAsArray ? [array_keys($values), array_values($values), []] : [__implode(', ', array_keys($values)), __implode(', ', $values), []];
    }

    public function prepareUpdate($table, array $fields)
    {
        $assignments = [];
        foreach ($this->literals($table, $fields) as $column => $value) {
            $assignments[] = "$column = $value";
        }

        return [__implode(', ', $assignments), []];
    }

    public function prepareMerge($table, array $primary, array $inserted, array $updated)
    {
        [[$columns, $values], [$assignments]] = [$this->prepareInsert($table, $inserted), $this->prepareUpdate($table, $updated)];

        return [$columns && $assignments ? "INSERT INTO {$this->quote($table)} ($columns) VALUES ($values) {$this->onConflict($primary)} $assignments" : ''];
    }

    public function prepareMergeValues($table, array $primary, array $rows, array $updated = [])
    {
        $names = array_keys(reset($rows) ?: []);
        $fields = [];
        foreach ($updated ?: array_diff($names, $primary) as $name => $value) {
            is_int($name) ? $fields[$value] = new SqlExpression('?v', $value) : $fields[$name] = $value;
        }
        $columns = implode(', ', array_map([$this, 'quote'], $names));
        $lists = implode('), (', array_map(fn($row) => $this->prepareInsert($table, $row)[1], $rows));

        return "INSERT INTO {$this->quote($table)} ($columns) VALUES ($lists) {$this->onConflict($primary)} {$this->prepareUpdate($table, $fields)[0]}";
    }

    // Each value as its column's type would have it. A key that names no column is dropped with a warning.
    private function literals($table, $fields)
    {
        $columns = $this->connection->getTableFields($table);
        $literals = [];
        foreach ($fields as $name => $value) {
            $column = $columns[$name] ?? array_change_key_case($columns, CASE_UPPER)[strtoupper($name)] ?? null;
            if ($column) {
                $literals[$this->quote(strtoupper($name))] = $this->convertToDb($value, $column);
            } else {
                trigger_error("The table `$table` has no column `$name`", E_USER_WARNING);
            }
        }

        return $literals;
    }

    private function moment($value, $format)
    {
        return match (true) {
            !$value => 'NULL',
            $value instanceof Type\Date => "'{$value->format($format)}'",
            default => throw new \Bitrix\Main\ArgumentTypeException('value', '\Bitrix\Main\Type\Date'),
        };
    }
}

class MysqliSqlHelper extends SqlHelper
{
    public function quote($name) { return '`' . __replace('.', '`.`', __replace('`', '', $name)) . '`'; }
    public function values($name) { return "VALUES({$this->quote($name)})"; }
    public function getInsertIgnore($table, $fields, $sql) { return "INSERT IGNORE INTO $table$fields$sql"; }
    public function getIsNullFunction($value, $otherwise) { return "IFNULL($value, $otherwise)"; }
    public function getConcatFunction(...$parts) { return $parts ? 'CONCAT(' . implode(', ', $parts) . ')' : ''; }
    public function getIlikeOperator($field, $pattern) { return "$field LIKE $pattern"; }
    protected function range($limit, $offset) { return "$offset, $limit"; }
    protected function onConflict($primary) { return 'ON DUPLICATE KEY UPDATE'; }

    public function forSql($value, $length = 0)
    {
        $text = addslashes($length > 0 ? mb_substr($value, 0, $length) : $value);

        return __replace("\r", '\r', __replace("\n", '\n', $text));
    }
}

class PgsqlSqlHelper extends SqlHelper
{
    public function quote($name) { return '"' . __replace('"', '""', mb_strtolower($name)) . '"'; }
    public function forSql($value, $length = 0) { return __replace("'", "''", $length > 0 ? mb_substr($value, 0, $length) : strval($value)); }
    public function values($name) { return "EXCLUDED.{$this->quote($name)}"; }
    public function getInsertIgnore($table, $fields, $sql) { return "INSERT INTO $table$fields$sql ON CONFLICT DO NOTHING"; }
    public function getIsNullFunction($value, $otherwise) { return "COALESCE($value, $otherwise)"; }
    public function getConcatFunction(...$parts) { return implode(' || ', $parts); }
    public function getIlikeOperator($field, $pattern) { return "$field ILIKE $pattern"; }
    protected function range($limit, $offset) { return $offset > 0 ? "$limit OFFSET $offset" : $limit; }
    protected function onConflict($primary) { return 'ON CONFLICT (' . implode(', ', array_map([$this, 'quote'], $primary)) . ') DO UPDATE SET'; }
}

class SqlExpression
{
    private $values;

    public function __construct(private $pattern, ...$values) { $this->values = $values; }
    public function __toString() { return $this->compile(); }

    // A mark with no value stays as it is, and a backslash makes a question mark plain.
    public function compile()
    {
        $helper = \Bitrix\Main\Application::getConnection()->getSqlHelper();
        $parts = explode('?', $this->pattern);
        [$sql, $at] = [array_shift($parts), 0];
        foreach ($parts as $part) {
            if (str_ends_with($sql, '\\')) {
                $sql = substr($sql, 0, -1) . "?$part";
                continue;
            }
            $mark = $part !== '' && str_contains('#ifsv', mb_substr($part, 0, 1)) ? $part[0] : '';
            $value = $this->values[$at] ?? null;
            $sql .= match (true) {
                !array_key_exists($at++, $this->values) => "?$mark",
                $mark === '#' => $helper->quote($value),
                $value === null => 'NULL',
                $mark === 'i' => (int)$value,
                $mark === 'f' => (float)$value,
                $mark === 'v' => $helper->values($value),
                $mark === '' && $value instanceof Type\DateTime => $helper->convertToDbDateTime($value),
                $mark === '' && $value instanceof Type\Date => $helper->convertToDbDate($value),
                default => $helper->convertToDbString($value),
            } . substr($part, strlen($mark));
        }

        return $sql;
    }
}
