<?php
// The old kernel's $DB. It shares the default connection, and so its level counter.

use Bitrix\Main\Application;
use Bitrix\Main\DB\SqlExpression;
use Bitrix\Main\DB\SqlQueryException;
use Bitrix\Main\ORM\Fields;

class CDatabase
{
    public $db_Error = '';

    public function __get($name) { return $name === 'type' ? strtoupper(Application::getConnection()->getType()) : __unsupported("\$DB->$name"); }
    public function StartTransaction() { Application::getConnection()->startTransaction(); }
    public function Commit() { Application::getConnection()->commitTransaction(); }
    public function Rollback() { Application::getConnection()->rollbackTransaction(); }
    public function ForSql($value, $length = 0) { return Application::getConnection()->getSqlHelper()->forSql($value, $length); }
    public function quote($name) { return Application::getConnection()->getSqlHelper()->quote($name); }
    public function LastID() { return Application::getConnection()->getInsertedId(); }
    public function TableExists($table) { return Application::getConnection()->isTableExists($table); }
    public function TopSql($sql, $count) { return (int)$count > 0 ? "$sql\nLIMIT " . (int)$count : $sql; }
    public function GetErrorMessage() { return $this->db_Error === '' ? '' : "$this->db_Error!"; }
    public function CurrentTimeFunction() { return Application::getConnection()->getSqlHelper()->getCurrentDateTimeFunction(); }
    public function GetNowFunction() { return $this->CurrentTimeFunction(); }
    public function PrepareUpdate($table, $fields) { return $this->assignments($this->literals($table, $fields)); }
    public function Add($table, $fields, $clobs = [], $folder = '', $ignoreErrors = false) { return $this->Insert($table, $this->literals($table, $fields), '', false, '', $ignoreErrors); }
    private function assignments($values) { return implode(', ', array_map(fn($name, $value) => "{$this->quote($name)} = $value", array_keys($values), $values)); }
    private function filled($values) { return array_map(fn($value) => "$value" === '' ? "''" : $value, $values); }

    public function PrepareInsert($table, $fields)
    {
        $values = $this->literals($table, $fields);

        return [implode(', ', array_map([$this, 'quote'], array_keys($values))), implode(', ', $values)];
    }

    // Insert and Update take values that are already SQL.
    public function Insert($table, $fields, $place = '', $debug = false, $id = '', $ignoreErrors = false)
    {
        $fields = ($id === '' ? [] : ['ID' => "'{$this->ForSql($id)}'"]) + $this->filled($fields);
        $sql = "INSERT INTO $table (" . implode(', ', array_map([$this, 'quote'], array_keys($fields))) . ') VALUES (' . implode(', ', $fields) . ')';
        $result = $this->Query(__setting('postgres') ? "$sql RETURNING ID" : $sql, $ignoreErrors);

        return match (true) {
            !$result => false,
            __setting('postgres') => (int)$result->Fetch()['ID'],
            default => $id === '' ? $this->LastID() : $id,
        };
    }

    // When nothing changed, it counts the rows that match instead.
    public function Update($table, $fields, $where = '', $place = '', $debug = false, $ignoreErrors = false, $recounts = true)
    {
        $result = $fields ? $this->Query("UPDATE $table SET {$this->assignments($this->filled($fields))} $where", $ignoreErrors) : false;
        if (!$result || $result->AffectedRowsCount() > 0 || !$recounts) {
            return $result ? $result->AffectedRowsCount() : 0;
        }

        return ($this->Query("SELECT 'x' FROM $table $where", $ignoreErrors) ?: null)?->SelectedRowsCount() ?? 0;
    }

    public function Query($sql, $ignoreErrors = false, $place = '')
    {
        $this->db_Error = '';
        try {
            $answer = Application::getConnection()->__sendAside("$sql");
        } catch (SqlQueryException $error) {
            $this->db_Error = $error->getDatabaseMessage();

            return $ignoreErrors ? false : throw $error;
        }

        return new CDBResult($answer['rows'], $answer['affected']);
    }

    // In the table's order. Null leaves a column out, false is NULL, and a key with a tilde holds SQL.
    private function literals($table, $fields)
    {
        $connection = Application::getConnection();
        $literals = [];
        foreach ($connection->getTableFields($table) as $name => $column) {
            $value = $fields[$name] ?? null;
            if ($value === null) {
                array_key_exists("~$name", $fields) && $literals[$name] = $fields["~$name"];
                continue;
            }
            $value = $column instanceof Fields\DateField && !$value instanceof SqlExpression ? $column->cast($value) : $value;
            $literals[$name] = $connection->getSqlHelper()->convertToDb($value === false ? null : $value, $column);
        }

        return $literals;
    }
}

class CDBResult
{
    private $position = 0;

    public function __construct(private $rows = [], private $affected = 0) { is_array($rows) || __unsupported('new CDBResult($result)'); }
    public function Fetch() { return $this->rows[$this->position++] ?? false; }
    public function SelectedRowsCount() { return count($this->rows); }
    // On MySQL this is the count of the connection's latest statement, whichever that was.
    public function AffectedRowsCount() { return __setting('postgres') ? $this->affected : Application::getConnection()->getAffectedRowsCount(); }

    // Escapes each value for HTML, and keeps the original under a key with a tilde.
    public function GetNext($formatsText = true, $keepsOriginals = true)
    {
        $escaped = [];
        foreach ($this->Fetch() ?: [] as $name => $value) {
            $escaped[$name] = is_string($value) ? htmlspecialcharsEx($value) : $value;
            $keepsOriginals && $escaped["~$name"] = $value;
        }

        return $escaped ?: false;
    }
}
