<?php
// Connections and the rows that they return.

namespace Bitrix\Main\DB;

use Bitrix\Main\ORM\Fields;
use Bitrix\Main\Type;

class Connection
{
    const INDEX_UNIQUE = 'UNIQUE';

    protected $affected = 0;
    protected $insertedId = 0;
    private $helper;
    private $tables = [];

    public function __construct(protected $number) {}
    public function startTransaction() { $this->accept(__transaction($this->number, 'start')); }
    public function commitTransaction() { $this->accept(__transaction($this->number, 'commit')); }
    public function rollbackTransaction() { $this->accept(__transaction($this->number, 'rollback')); }
    public function queryExecute($sql, ?array $binds = null) { $this->__send("$sql"); }
    public function queryScalar($sql, ?array $binds = null) { return reset($this->query($sql, 1)->fetch() ?: [null]); }
    public function getAffectedRowsCount() { return $this->affected; }
    public function getInsertedId() { return $this->insertedId; }
    public function getSqlHelper() { return $this->helper ??= __setting('postgres') ? new PgsqlSqlHelper($this) : new MysqliSqlHelper($this); }
    public function getTableField($table, $column) { return $this->getTableFields($table)[$column] ?? null; }
    public function clearCaches($table = null) { $this->tables = $table === null ? [] : array_diff_key($this->tables, [$table => true]); }
    public function isConnected() { return true; }
    public function isTableExists($table) { return __has_table($this->number, "$table"); }
    public function truncateTable($table) { return $this->query('TRUNCATE TABLE ' . $this->getSqlHelper()->quote($table)); }
    public function dropTable($table) { $this->__send('DROP TABLE ' . $this->getSqlHelper()->quote($table)); $this->clearCaches($table); }
    public function __send($sql) { return $this->accept(__query($this->number, $sql)); }
    public function __sendAside($sql) { return $this->__send($sql); }

    // The level counter stays as it was, and the next statement connects again.
    public function disconnect() { __disconnect($this->number); $this->insertedId = 0; }

    // Takes a limit, or an offset and a limit, after the optional array of binds.
    public function query($sql, ...$range)
    {
        $range = is_array($range[0] ?? null) || count($range) > 2 ? array_slice($range, 1) : $range;
        if (end($range) > 0) {
            $sql = $this->getSqlHelper()->getTopSql($sql, end($range), count($range) > 1 ? $range[0] : 0);
        }
        $answer = $this->__send("$sql");

        return new Result($answer['rows'], $answer['dates']);
    }

    // The columns are read once, so one that a raw ALTER TABLE adds later stays unknown.
    public function getTableFields($table)
    {
        if (!isset($this->tables[$table])) {
            $columns = __columns($this->number, "$table") ?? $this->__send('SELECT * FROM ' . $this->getSqlHelper()->quote($table) . ' LIMIT 0');
            foreach ($columns as $name => $column) {
                $this->tables[$table][$name] = Fields\Field::__declared($name, $column);
            }
        }

        return $this->tables[$table];
    }

    public function add($table, array $data, $identity = 'ID')
    {
        $this->__send($this->insertion($table, $data));

        return $this->insertedId;
    }

    public function addMulti($table, $rows, $identity = 'ID')
    {
        $helper = $this->getSqlHelper();
        $rows = array_map(fn($row) => array_combine(...array_slice($helper->prepareInsert($table, $row, true), 0, 2)), array_values($rows));
        $blank = array_fill_keys(array_keys(array_merge(...$rows)), 'DEFAULT');
        $lists = array_map(fn($row) => '(' . implode(', ', array_replace($blank, $row)) . ')', $rows);
        $this->__send("INSERT INTO {$helper->quote($table)} (" . implode(', ', array_keys($blank)) . ') VALUES ' . implode(', ', $lists));

        return $this->getInsertedId();
    }

    protected function insertion($table, $data)
    {
        [$columns, $values] = $this->getSqlHelper()->prepareInsert($table, $data);

        return "INSERT INTO {$this->getSqlHelper()->quote($table)} ($columns) VALUES ($values)";
    }

    protected function indexing($table, $name, $columns, $lengths, $type, $condition)
    {
        if ($lengths || $type !== null && $type !== self::INDEX_UNIQUE) {
            __unsupported("createIndex(…, \$lengths, '$type')");
        }
        $quote = [$this->getSqlHelper(), 'quote'];
        $columns = implode(', ', array_map($quote, (array)$columns));

        return 'CREATE ' . ($type ? 'UNIQUE ' : '') . "INDEX $condition{$quote($name)} ON {$quote($table)} ($columns)";
    }

    // Keeps what the driver remembers of the last statement, and throws what it would throw.
    protected function accept($answer)
    {
        if (isset($answer['affected'])) {
            $this->remember($answer);
        }
        if (!isset($answer['error'])) {
            return $answer;
        }
        $driver = ucfirst($this->getType()) . ' query error';
        throw __classify(match (true) {
            $answer['sql'] === null => new TransactionException($answer['error']),
            $answer['kind'] === 'duplicate' => new DuplicateEntryException($driver, $answer['error'], $answer['sql']),
            default => new SqlQueryException($driver, $answer['error'], $answer['sql']),
        }, $answer['kind']);
    }
}

class MysqlCommonConnection extends Connection
{
    private $error = [0, '(0) '];

    public function getType() { return 'mysql'; }
    public function getErrorCode() { return $this->error[0]; }
    public function getErrorMessage() { return $this->error[1]; }
    public function lock($name, $timeout = 0) { return $this->askLock("GET_LOCK('{$this->lockName($name)}', " . (int)$timeout . ')', "lock('$name')"); }
    public function unlock($name) { return $this->askLock("RELEASE_LOCK('{$this->lockName($name)}')", "unlock('$name')"); }
    private function lockName($name) { return md5(\CMain::GetServerUniqID()) . md5($name); }
    private function askLock($call, $method) { return $this->accept(__query($this->number, "SELECT $call AS L", $method))['rows'][0]['L'] === '1'; }

    public function renameTable($old, $new)
    {
        $this->__send("RENAME TABLE {$this->getSqlHelper()->quote($old)} TO {$this->getSqlHelper()->quote($new)}");
        $this->clearCaches($old);
    }

    public function createIndex($table, $name, $columns, $lengths = null, $type = null)
    {
        try {
            return $this->query($this->indexing($table, $name, $columns, $lengths, $type, ''));
        } catch (SqlQueryException $error) {
            return $this->getErrorCode() === 1061 ? false : throw $error;
        }
    }

    // Every statement resets these, COMMIT too.
    protected function remember($answer)
    {
        $this->affected = $answer['affected'];
        $this->insertedId = $answer['id'] ?? 0;
        $this->error = isset($answer['sql']) ? [(int)$answer['code'], $answer['error']] : [0, '(0) '];
    }
}

class MysqliConnection extends MysqlCommonConnection {}

class PgsqlConnection extends Connection
{
    private $error = ['', ''];

    public function getType() { return 'pgsql'; }
    public function getErrorCode() { return $this->error[0]; }
    public function getErrorMessage() { return $this->error[1]; }
    public function isTableExists($table) { return $table === mb_strtolower($table) && parent::isTableExists($table); }
    public function createIndex($table, $name, $columns, $lengths = null, $type = null) { return $this->query($this->indexing($table, $name, $columns, $lengths, $type, 'IF NOT EXISTS ')); }
    public function lock($name, $timeout = 0) { return $this->accept(__poll_lock($this->number, $this->lockKey($name), "lock('$name')", (int)$timeout))['rows'][0]['L'] === 't'; }
    public function unlock($name) { return $this->accept(__query($this->number, "SELECT pg_advisory_unlock({$this->lockKey($name)}) AS L", "unlock('$name')"))['rows'][0]['L'] === 't'; }
    private function lockKey($name) { return intval(substr(md5($name), 0, 8), 16); }

    public function getAffectedRowsCount()
    {
        return $this->affected >= 0 ? $this->affected : throw new \TypeError('pg_affected_rows(): Argument #1 ($result) must be of type PgSql\Result, bool given');
    }

    // A statement of the old kernel leaves the count alone.
    public function __sendAside($sql)
    {
        $affected = $this->affected;
        try {
            return $this->__send($sql);
        } finally {
            $this->affected = $affected;
        }
    }

    // The real one asks the server, and so its own row becomes the count of affected rows.
    public function getInsertedId()
    {
        $this->affected = __is_aborted($this->number) ? -1 : 1;

        return $this->affected > 0 ? __last_value($this->number) : 0;
    }

    public function add($table, array $data, $identity = 'ID')
    {
        $isGenerated = $identity !== null && (!isset($data[$identity]) || $data[$identity] instanceof SqlExpression);
        $answer = $this->__send($this->insertion($table, $data) . ($isGenerated ? " RETURNING $identity" : ''));

        return $isGenerated ? (int)reset($answer['rows'][0]) : $data[$identity] ?? null;
    }

    public function renameTable($old, $new)
    {
        $this->__send("ALTER TABLE {$this->getSqlHelper()->quote($old)} RENAME TO {$this->getSqlHelper()->quote($new)}");
        $this->clearCaches($old);
    }

    protected function remember($answer)
    {
        $this->affected = $answer['affected'];
        $this->error = isset($answer['sql']) ? [$answer['code'], $answer['error']] : ['', ''];
    }
}

class Result implements \IteratorAggregate
{
    protected $count;
    private $position = 0;
    private $modifiers = [];

    public function __construct(private $rows, private $dates = []) {}
    public function fetchRaw() { return $this->rows[$this->position++] ?? false; }
    public function getSelectedRowsCount() { return count($this->rows); }
    public function addFetchDataModifier($modifier) { $this->modifiers[] = $modifier; }
    public function setCount($count) { $this->count = (int)$count; }
    public function getCount() { return $this->count ?? throw new \Bitrix\Main\ObjectPropertyException('count'); }
    public function getIterator() { while ($row = $this->fetch()) { yield $row; } }
    public function fetchAll() { for ($rows = []; $row = $this->fetch();) { $rows[] = $row; } return $rows; }

    // A date comes as an object, and everything else as a string or null.
    public function fetch($converter = null)
    {
        $converter === null || __unsupported('fetch($converter)');
        if (!$row = $this->fetchRaw()) {
            return false;
        }
        foreach ($this->dates as $name) {
            $row[$name] = match (true) {
                $row[$name] === null || str_starts_with($row[$name], '0000') => null,
                strlen($row[$name]) === 10 => new Type\Date($row[$name], 'Y-m-d'),
                default => new Type\DateTime($row[$name], 'Y-m-d H:i:s'),
            };
        }
        foreach ($this->modifiers as $modifier) {
            $changed = $modifier($row);
            $row = is_array($changed) ? $changed : $row;
        }

        return $row;
    }
}
