<?php
// The old kernel's global objects and functions, and PHP's own that reach outside.

use Bitrix\Main\Application;
use Bitrix\Main\DB\SqlQueryException;
use Bitrix\Main\Mail;

// It shares the default connection, and so its level counter.
class CDatabase
{
    private $error = '';

    public function StartTransaction() { Application::getConnection()->startTransaction(); }
    public function Commit() { Application::getConnection()->commitTransaction(); }
    public function Rollback() { Application::getConnection()->rollbackTransaction(); }
    public function ForSql($value, $length = 0) { return Application::getConnection()->getSqlHelper()->forSql($value, $length); }
    public function LastID() { return Application::getConnection()->getInsertedId(); }
    public function Add($table, $fields) { return Application::getConnection()->add($table, $fields); }
    public function GetErrorMessage() { return $this->error; }
    public function CurrentTimeFunction() { return 'NOW()'; }
    public function PrepareInsert($table, $fields) { return Application::getConnection()->getSqlHelper()->prepareInsert($table, $fields); }
    public function PrepareUpdate($table, $fields) { return Application::getConnection()->getSqlHelper()->prepareUpdate($table, $fields)[0]; }

    // These two take values that are already SQL.
    public function Insert($table, $fields)
    {
        $this->Query("INSERT INTO $table (" . implode(', ', array_keys($fields)) . ') VALUES (' . implode(', ', $fields) . ')');

        return $this->LastID();
    }

    public function Update($table, $fields, $where = '')
    {
        $assignments = implode(', ', array_map(fn($name, $value) => "$name = $value", array_keys($fields), $fields));

        return $this->Query("UPDATE $table SET $assignments $where")->AffectedRowsCount();
    }

    public function Query($sql, $ignoreErrors = false, $place = '')
    {
        $connection = Application::getConnection();
        try {
            return new CDBResult($connection->query($sql), $connection->getAffectedRowsCount());
        } catch (SqlQueryException $error) {
            $this->error = $error->getDatabaseMessage();

            return $ignoreErrors ? false : throw $error;
        }
    }
}

class CDBResult
{
    public function __construct(private $result, private $affected) {}
    public function Fetch() { return $this->result->fetch(); }
    public function SelectedRowsCount() { return $this->result->getSelectedRowsCount(); }
    public function AffectedRowsCount() { return $this->affected; }

    // Escapes each value for HTML, and keeps the original under a key with a tilde.
    public function GetNext()
    {
        $row = $this->Fetch();
        foreach ($row ?: [] as $name => $value) {
            [$row[$name], $row["~$name"]] = [$value === null ? null : htmlspecialchars($value), $value];
        }

        return $row;
    }
}

class CApplicationException
{
    public function __construct(public $msg, public $id = false) {}
    public function GetString() { return $this->msg; }
    public function GetID() { return $this->id; }
}

class CMain
{
    private $exception = false;

    public function ThrowException($message, $id = false) { $this->exception = is_object($message) ? $message : new CApplicationException($message, $id); }
    public function GetException() { return $this->exception; }
    public function ResetException() { $this->exception = false; }
}

class CUser
{
    public function GetID() { return '1'; }
    public function IsAuthorized() { return true; }
    public function IsAdmin() { return true; }
}

class CModule
{
    public static function IncludeModule($name) { return true; }
}

class CEventLog
{
    const SEVERITY_ERROR = 'ERROR';
    const SEVERITY_WARNING = 'WARNING';
    const SEVERITY_INFO = 'INFO';

    public static function Add($fields) { return error_log(implode(' ', array_map('\Txlab\Text::of', $fields))); }
    public static function Log(...$fields) { return self::Add($fields); }
}

class CEvent
{
    public static function Send($name, $site, $fields = []) { return Mail\Event::send(['EVENT_NAME' => $name, 'C_FIELDS' => $fields])->getId(); }
    public static function SendImmediate($name, $site, $fields = []) { return Mail\Event::sendImmediate(['EVENT_NAME' => $name]); }
}

function AddMessage2Log($text, $module = '') { error_log(Txlab\Text::of($text)); }
function LocalRedirect($url) { exit; }
function ShowError($text) { echo "$text\n"; }
function GetMessage($code) { return $code; }
function htmlspecialcharsbx($text) { return htmlspecialchars($text); }
function mail($to, $subject, $message) { return __call_out('mail', "$to"); }
function sleep($seconds) { __sleep((int)$seconds); return 0; }
function usleep($microseconds) { __sleep((int)round($microseconds / 1e6)); }

$DB = new CDatabase();
$APPLICATION = new CMain();
$USER = new CUser();
$_SERVER = ['DOCUMENT_ROOT' => ''];
