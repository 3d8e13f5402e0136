<?php
// The application, results, errors and exceptions of the main module.

namespace Bitrix\Main;

class SystemException extends \Exception
{
    public function __construct($message = '', $code = 0, $file = '', $line = 0, ?\Throwable $previous = null)
    {
        parent::__construct($message, $code, $previous);
    }
}

class ArgumentException extends SystemException
{
    public function __construct($message = '', protected $parameter = '', ?\Throwable $previous = null)
    {
        parent::__construct($message, 100, '', 0, $previous);
    }

    public function getParameter() { return $this->parameter; }
}

class ArgumentNullException extends ArgumentException
{
    public function __construct($parameter, $previous = null)
    {
        parent::__construct("Argument '$parameter' is null or empty", $parameter, $previous);
    }
}

class ObjectException extends SystemException
{
    public function __construct($message = '', ?\Throwable $previous = null)
    {
        parent::__construct($message, 500, '', 0, $previous);
    }
}

class ArgumentOutOfRangeException extends ArgumentException {}
class ObjectNotFoundException extends ObjectException {}
class ObjectPropertyException extends ArgumentException {}
class InvalidOperationException extends SystemException {}
class NotSupportedException extends SystemException {}
class LoaderException extends \Exception {}

class Application
{
    private static $instance;
    private static $connections = [];

    public static function getInstance() { return self::$instance ??= new static(); }
    public function getConnectionPool() { return $this; }
    public function getExceptionHandler() { return new Diag\ExceptionHandler(); }

    public static function getConnection($name = '')
    {
        $number = __connection($name ?: 'default');
        if ($number === null) {
            return null;
        }

        return self::$connections[$number] ??= __setting('postgres') ? new DB\PgsqlConnection($number) : new DB\MysqliConnection($number);
    }
}

class Loader
{
    public static function includeModule($name) { return true; }
    public static function requireModule($name) { return true; }
}

class Error
{
    public function __construct(protected $message, protected $code = 0, protected $customData = null) {}
    public static function createFromThrowable(\Throwable $error) { return new static($error->getMessage(), $error->getCode()); }
    public function getMessage() { return $this->message; }
    public function getCode() { return $this->code; }
    public function getCustomData() { return $this->customData; }
    public function __toString() { return $this->message; }
}

class Result
{
    protected $errors = [];
    protected $data = [];

    public function __construct() {}
    public function isSuccess() { return !$this->errors; }
    public function addError(Error $error) { $this->errors[] = $error; return $this; }
    public function addErrors(array $errors) { $this->errors = [...$this->errors, ...array_values($errors)]; return $this; }
    public function getError() { return $this->errors[0] ?? null; }
    public function getErrors() { return $this->errors; }
    public function getErrorMessages() { return array_map(fn($error) => $error->getMessage(), $this->errors); }
    public function setData(array $data) { $this->data = $data; return $this; }
    public function getData() { return $this->data; }
}

namespace Bitrix\Main\Diag;

class ExceptionHandler
{
    public function writeToLog($exception) { error_log($exception); }
}

class Debug
{
    public static function writeToFile($value, $name = '', $file = '') { error_log(($name ? "$name: " : '') . \Txlab\Text::of($value)); }
    public static function dumpToFile($value, $name = '', $file = '') { self::writeToFile($value, $name); }
}

namespace Bitrix\Main\Type;

// Only the present moment and ISO dates.
class DateTime
{
    private $timestamp;

    public function __construct($time = null, $format = null) { $this->timestamp = $time ? __timestamp($time) : time(); }
    public function getTimestamp() { return $this->timestamp; }
    public function format($format) { return date($format, $this->timestamp); }
    public function toString() { return $this->format('d.m.Y H:i:s'); }
    public function __toString() { return $this->toString(); }
}

namespace Bitrix\Main\Web;

class Json
{
    public static function encode($data, $options = null) { return json_encode($data, $options ?? JSON_UNESCAPED_UNICODE); }

    public static function decode($data)
    {
        $decoded = __json_decode($data, true);

        return $decoded ? $decoded[0] : throw new \Bitrix\Main\ArgumentException('Syntax error');
    }
}

namespace Txlab;

class Text
{
    public static function of($value) { return $value instanceof \Stringable ? "$value" : print_r($value, true); }
}
