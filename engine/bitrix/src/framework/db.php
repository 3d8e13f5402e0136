<?php
// Connections, their results and their exceptions.

namespace Bitrix\Main\DB;

use Bitrix\Main\Application;

class Exception extends \Bitrix\Main\SystemException
{
    public function __construct($message = '', protected $databaseMessage = '', ?\Throwable $previous = null)
    {
        $separator = $message !== '' && $databaseMessage !== '' ? ': ' : '';
        parent::__construct($message . $separator . $databaseMessage, 400, '', 0, $previous);
    }

    public function getDatabaseMessage() { return $this->databaseMessage; }
}

class SqlQueryException extends SqlException
{
    public function __construct($message = '', $databaseMessage = '', protected $query = '', ?\Throwable $previous = null)
    {
        parent::__construct($message, $databaseMessage, $previous);
    }

    public function getQuery() { return $this->query; }
}

class ConnectionException extends Exception {}
class SqlException extends Exception {}
class TransactionException extends SqlException {}
class DuplicateEntryException extends SqlQueryException {}

class Connection
{
    private $affected = 0;
    private $insertedId = 0;

    public function __construct(private $number) {}
    public function startTransaction() { $this->check(__transaction($this->number, 'start')); }
    public function commitTransaction() { $this->check(__transaction($this->number, 'commit')); }
    public function rollbackTransaction() { $this->check(__transaction($this->number, 'rollback')); }
    public function queryExecute($sql) { $this->query($sql); }
    public function queryScalar($sql) { return array_values($this->query($sql, 1)->fetch() ?: [null])[0]; }
    public function getAffectedRowsCount() { return $this->affected; }
    public function getInsertedId() { return $this->insertedId; }
    public function getSqlHelper() { return new SqlHelper(); }
    public function getType() { return __setting('postgres') ? 'pgsql' : 'mysql'; }
    public function isConnected() { return true; }
    public function lock($name, $timeout = 0) { return __lock($this->number, "$name", (int)$timeout); }
    public function unlock($name) { return __unlock($this->number, "$name"); }
    public function isTableExists($table) { return __has_table($this->number, "$table"); }
    public function truncateTable($table) { return $this->query('TRUNCATE TABLE ' . $this->getSqlHelper()->quote($table)); }
    public function dropTable($table) { $this->query('DROP TABLE ' . $this->getSqlHelper()->quote($table)); }

    // Takes a limit, or an offset and a limit, after the optional array of binds.
    public function query($sql, ...$range)
    {
        $range = array_values(array_filter($range, 'is_numeric'));
        $sql = $this->getSqlHelper()->getTopSql("$sql", end($range), count($range) > 1 ? $range[0] : 0);
        $this->affected = -1;
        $answer = $this->check(__query($this->number, $sql));
        $this->affected = $answer['affected'];
        $this->insertedId = $answer['id'] ?: (__setting('postgres') ? $this->insertedId : 0);

        return new Result($answer['rows']);
    }

    public function add($table, array $data, $identity = 'ID')
    {
        $helper = $this->getSqlHelper();
        [$columns, $values] = $helper->prepareInsert($table, $data);
        $this->query('INSERT INTO ' . $helper->quote($table) . " ($columns) VALUES ($values)");

        return $this->insertedId;
    }

    public function addMulti($table, $rows, $identity = 'ID')
    {
        $helper = $this->getSqlHelper();
        $blank = array_map(fn() => new SqlExpression('DEFAULT'), array_merge(...array_values($rows)));
        $inserts = array_map(fn($row) => $helper->prepareInsert($table, array_replace($blank, $row)), array_values($rows));
        $this->query('INSERT INTO ' . $helper->quote($table) . " ({$inserts[0][0]}) VALUES (" . implode('), (', array_column($inserts, 1)) . ')');

        return $this->insertedId;
    }

    public function renameTable($old, $new)
    {
        [$old, $new] = array_map([$this->getSqlHelper(), 'quote'], [$old, $new]);
        $this->query(__setting('postgres') ? "ALTER TABLE $old RENAME TO $new" : "RENAME TABLE $old TO $new");
    }

    public function createIndex($table, $name, $columns)
    {
        $quote = [$this->getSqlHelper(), 'quote'];

        return $this->query("CREATE INDEX {$quote($name)} ON {$quote($table)} (" . implode(', ', array_map($quote, (array)$columns)) . ')');
    }

    private function check($answer)
    {
        if (!isset($answer['error'])) {
            return $answer;
        }
        $driver = __setting('postgres') ? 'Pgsql query error' : 'Mysql query error';
        throw __classify(match (true) {
            $answer['sql'] === null => new TransactionException($answer['error']),
            $answer['kind'] === 'duplicate' => new DuplicateEntryException($driver, $answer['error'], $answer['sql']),
            default => new SqlQueryException($driver, $answer['error'], $answer['sql']),
        }, $answer['kind']);
    }
}

class MysqlCommonConnection extends Connection {}
class MysqliConnection extends MysqlCommonConnection {}
class PgsqlConnection extends Connection {}

class Result implements \IteratorAggregate
{
    private $position = 0;

    public function __construct(private $rows) {}
    public function fetch() { return $this->rows[$this->position++] ?? false; }
    public function fetchRaw() { return $this->fetch(); }
    public function getSelectedRowsCount() { return count($this->rows); }
    public function getIterator() { return new \ArrayIterator($this->fetchAll()); }

    public function fetchAll()
    {
        $rest = array_slice($this->rows, $this->position);
        $this->position = count($this->rows);

        return $rest;
    }
}

class SqlHelper
{
    public function quote($name) { return __setting('postgres') ? '"' . mb_strtolower($name) . '"' : "`$name`"; }
    public function getCurrentDateTimeFunction() { return 'NOW()'; }
    public function convertToDbInteger($value) { return (int)$value; }
    public function convertToDbDateTime($value) { return $this->convertToDb($value); }
    public function convertToDbFloat($value) { return (string)(float)$value; }
    public function convertToDbString($value, $length = 0) { return "'" . $this->forSql($value, $length) . "'"; }

    // The limit goes after all of the text, whatever that ends with.
    public function getTopSql($sql, $limit, $offset = 0)
    {
        [$limit, $offset] = [(int)$limit, (int)$offset];
        $clause = __setting('postgres') ? $limit . ($offset > 0 ? " OFFSET $offset" : '') : "$offset, $limit";

        return $limit > 0 ? "$sql\nLIMIT $clause" : $sql;
    }

    public function forSql($value, $length = 0)
    {
        $text = $length > 0 ? mb_substr($value, 0, $length) : "$value";

        return __setting('postgres') ? str_replace("'", "''", $text) : addslashes($text);
    }

    public function convertToDb($value)
    {
        return match (true) {
            $value === null => 'NULL',
            is_int($value), is_float($value) => "$value",
            is_bool($value) => $value ? '1' : '0',
            $value instanceof SqlExpression => $value->compile(),
            $value instanceof \Bitrix\Main\Type\DateTime => "'" . $value->format('Y-m-d H:i:s') . "'",
            $value instanceof \Bitrix\Main\Type\Date => "'" . $value->format('Y-m-d') . "'",
            default => $this->convertToDbString($value),
        };
    }

    public function prepareInsert($table, array $fields)
    {
        $columns = array_map([$this, 'quote'], array_keys($fields));

        return [implode(', ', $columns), implode(', ', array_map([$this, 'convertToDb'], $fields)), []];
    }

    public function getInsertIgnore($table, $fields, $sql)
    {
        return __setting('postgres') ? "INSERT INTO $table$fields$sql ON CONFLICT DO NOTHING" : "INSERT IGNORE INTO $table$fields$sql";
    }

    public function prepareMerge($table, array $primary, array $inserted, array $updated)
    {
        [$columns, $values] = $this->prepareInsert($table, $inserted);
        $key = implode(', ', array_map([$this, 'quote'], $primary));
        $conflict = __setting('postgres') ? "CONFLICT ($key) DO UPDATE SET" : 'DUPLICATE KEY UPDATE';

        return ["INSERT INTO {$this->quote($table)} ($columns) VALUES ($values) ON $conflict {$this->prepareUpdate($table, $updated)[0]}"];
    }

    public function prepareUpdate($table, array $fields)
    {
        $assign = fn($name, $value) => $this->quote($name) . ' = ' . $this->convertToDb($value);

        return [implode(', ', array_map($assign, array_keys($fields), $fields)), []];
    }
}

class SqlExpression
{
    private $values;

    public function __construct(private $pattern, ...$values) { $this->values = $values; }
    public function __toString() { return $this->compile(); }

    public function compile()
    {
        $helper = Application::getConnection()->getSqlHelper();
        $parts = explode('?', $this->pattern);
        $sql = array_shift($parts);
        foreach ($parts as $at => $part) {
            $value = $this->values[$at] ?? null;
            $mark = in_array(mb_substr($part, 0, 1), ['#', 'i', 'f', 's', '@'], true) ? $part[0] : '';
            $sql .= match (true) {
                $mark === '#' => implode('.', array_map([$helper, 'quote'], explode('.', $value))),
                $value === null => 'NULL',
                $mark === 'i' => (int)$value,
                $mark === 'f' => (float)$value,
                $mark === '@' => implode(', ', array_map([$helper, 'convertToDb'], $value)),
                default => $helper->convertToDb(is_object($value) ? $value : "$value"),
            } . substr($part, strlen($mark));
        }

        return $sql;
    }
}
