<?php
// The script's surroundings, and what the compiler and the machine call.

function trigger_error($message, $level = E_USER_NOTICE)
{
    error_log($message);
    if ($level === E_USER_ERROR) {
        exit;
    }

    return true;
}

function error_reporting($level = null) { return E_ALL; }
function ini_set($name, $value) { return false; }
function set_time_limit($seconds) { return true; }
function ignore_user_abort($enable = null) { return 0; }
function memory_get_usage() { return 2097152; }

// Only a log can be written: nothing could read a file back.
function file_put_contents($filename, $data, $flags = 0)
{
    $flags & FILE_APPEND ? error_log(rtrim(implode('', (array)$data))) : __unsupported('file_put_contents');

    return strlen(implode('', (array)$data));
}

class __End
{
    public static $callbacks = [];
}

function register_shutdown_function($callback, ...$arguments)
{
    __End::$callbacks[] = fn() => $callback(...$arguments);
    __await_end();
}

function __shut_down($hasReachedEnd)
{
    if ($hasReachedEnd && function_exists('__end_of_page')) {
        // If that exits or throws, this runs again.
        __await_end();
        __end_of_page();
    }
    while (__End::$callbacks) {
        array_shift(__End::$callbacks)();
    }
    Generator::$unfinished && __unsupported('try { yield; } finally {}');
}

function __offset_or_null($object, $key) { return $object->offsetExists($key) ? $object->offsetGet($key) : null; }
function __member_of($object, $name) { return $name === 'class' ? get_class($object) : __unsupported("\$object::$name"); }

function __closure(...$parts)
{
    $callable = count($parts) > 1 ? $parts : $parts[0];

    return fn(...$arguments) => $callable(...$arguments);
}

class Closure
{
    public static function fromCallable($callback) { return __closure($callback); }
}

function __enum_case($class, $name, $value = null)
{
    $case = new $class();
    $case->name = $name;
    $case->value = $value;

    return $case;
}

interface UnitEnum {}

// An interface in PHP. Here every enumeration inherits from it.
class BackedEnum implements UnitEnum
{
    public static function cases() { return static::__CASES; }
    public static function tryFrom($value) { return array_column(static::__CASES, null, 'value')[$value] ?? null; }

    public static function from($value)
    {
        $shown = is_string($value) ? "\"$value\"" : $value;

        return static::tryFrom($value) ?? throw new ValueError("$shown is not a valid backing value for enum " . static::class);
    }
}
