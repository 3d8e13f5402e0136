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

class ArgumentOutOfRangeException extends ArgumentException
{
    public function __construct($parameter, $least = null, $most = null, $previous = null)
    {
        parent::__construct("The value of an argument '$parameter' is out of range", $parameter, $previous);
    }
}

class ArgumentTypeException extends ArgumentException
{
    public function __construct($parameter, $type = '', $previous = null)
    {
        parent::__construct("The value of an argument '$parameter' has an invalid type", $parameter, $previous);
    }
}

// These take a previous exception where SystemException takes a code.
class ObjectException extends \Txlab\PlainException {}
class ObjectNotFoundException extends \Txlab\PlainException {}
class InvalidOperationException extends \Txlab\PlainException {}
class NotSupportedException extends \Txlab\PlainException {}
class NotImplementedException extends \Txlab\PlainException {}
class AccessDeniedException extends \Txlab\PlainException {}
class ObjectPropertyException extends ArgumentException {}
class LoaderException extends \Exception {}

class Application
{
    private static $instance;
    private static $connections = [];

    public static function getInstance() { return self::$instance ??= new static(); }
    public function getConnectionPool() { return $this; }
    public function getTaggedCache() { return new Data\Cache(); }
    public function getManagedCache() { return new Data\Cache(); }
    public function getExceptionHandler() { return new Diag\ExceptionHandler(); }

    // A job runs when the script has ended, before its connections close, unless an exception ended it.
    public function addBackgroundJob($job, array $arguments = [])
    {
        \__End::$callbacks[] = fn($hasDied) => $hasDied ? null : $job(...array_values($arguments));
        __await_end();

        return $this;
    }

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

class ErrorCollection implements \ArrayAccess, \Countable, \IteratorAggregate
{
    private $position = 0;

    public function __construct(private $errors = []) {}
    public function add(array $errors) { $this->errors = [...$this->errors, ...array_values($errors)]; }
    public function setError(Error $error) { $this->errors[] = $error; }
    public function getErrorByCode($code) { return array_values(array_filter($this->errors, fn($error) => $error->getCode() == $code))[0] ?? null; }
    public function toArray() { return $this->errors; }
    public function isEmpty() { return !$this->errors; }
    public function count() { return count($this->errors); }
    public function getIterator() { return new \ArrayIterator($this->errors); }
    public function getValues() { return $this->errors; }
    public function clear() { $this->errors = []; }
    public function current() { return array_values($this->errors)[$this->position] ?? false; }
    public function key() { return array_keys($this->errors)[$this->position] ?? null; }
    public function valid() { return $this->position < count($this->errors); }
    public function next() { $this->position++; }
    public function rewind() { $this->position = 0; }
    public function offsetExists($at) { return isset($this->errors[$at]); }
    public function offsetGet($at) { return $this->errors[$at] ?? null; }
    public function offsetSet($at, $error) { $this->errors[$at ?? count($this->errors)] = $error; }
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
    public function getErrorCollection() { return new ErrorCollection($this->errors); }
    public function getErrorMessages() { return array_map(fn($error) => $error->getMessage(), $this->errors); }
    public function setData(array $data) { $this->data = $data; return $this; }
    public function getData() { return $this->data; }
}

namespace Bitrix\Main\Data;

// Nothing is cached, so there is nothing to clear.
class Cache
{
    public static function createInstance() { return new self(); }
    public function clearByTag($tag) {}
    public function clean(...$key) {}
    public function cleanDir(...$folder) {}
}

namespace Bitrix\Main\Diag;

class ExceptionHandler
{
    public function writeToLog($exception) { error_log($exception); }
}

class FileLogger
{
    const LEVELS = ['emergency', 'alert', 'critical', 'error', 'warning', 'notice', 'info', 'debug'];

    public function __call($level, $arguments) { in_array($level, self::LEVELS) ? $this->log($level, ...$arguments) : __unsupported("Logger::$level"); }

    public function log($level, $message, array $context = [])
    {
        $marks = array_map(fn($name) => '{' . $name . '}', array_keys($context));
        error_log(str_replace($marks, array_map('\Txlab\Text::of', $context), "$message"));
    }
}

class SysLogger extends FileLogger {}
class EventLogger extends FileLogger {}

class Debug
{
    public static function writeToFile($value, $name = '', $file = '') { error_log(($name ? "$name: " : '') . \Txlab\Text::of($value)); }
    public static function dumpToFile($value, $name = '', $file = '') { self::writeToFile($value, $name); }
}

namespace Bitrix\Main\Type;

class Date
{
    protected $timestamp;

    // Takes the site's format, d.m.Y, or ISO.
    public function __construct($time = null, $format = null)
    {
        $this->timestamp = strtotime($time ? preg_replace('/^(\d\d)\.(\d\d)\.(\d{4})/', '$3-$2-$1', $time) : 'now');
        $this->timestamp -= $this instanceof DateTime ? 0 : $this->timestamp % 86400;
    }

    public static function createFromTimestamp($timestamp) { return new static(date('Y-m-d H:i:s', $timestamp)); }
    public function add($interval) { $this->timestamp = strtotime($interval, $this->timestamp); return $this; }
    public function getTimestamp() { return $this->timestamp; }
    public function format($format) { return date($format, $this->timestamp); }
    public function toString() { return $this->format($this instanceof DateTime ? 'd.m.Y H:i:s' : 'd.m.Y'); }
    public function __toString() { return $this->toString(); }
}

class DateTime extends Date {}

// There are no language files and no stored options.
namespace Bitrix\Main\Localization;

class Loc
{
    public static function loadMessages($file) {}
    public static function getMessage($code) { return $code; }
}

namespace Bitrix\Main\Config;

class Option
{
    public static function get($module, $name, $default = '') { return $default; }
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

class PlainException extends \Bitrix\Main\SystemException
{
    public function __construct($message = '', $previous = null)
    {
        parent::__construct($message, 0, '', 0, $previous instanceof \Throwable ? $previous : null);
    }
}

class Text
{
    public static function of($value) { return $value instanceof \Stringable ? "$value" : print_r($value, true); }
}
