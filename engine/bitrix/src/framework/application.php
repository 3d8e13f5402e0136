<?php
// The application, the end of a request, and the services that have nothing to do here.

namespace Bitrix\Main;

class Application
{
    const JOB_PRIORITY_NORMAL = 100;
    const JOB_PRIORITY_LOW = 50;

    private static $instance;
    private static $connections = [];
    private $jobs;
    private $isTerminating = false;

    public static function getInstance() { return self::$instance ??= new static(); }
    public function getConnectionPool() { return new Data\ConnectionPool(); }
    public function getTaggedCache() { return new Data\Cache(); }
    public function getManagedCache() { return new Data\Cache(); }
    public function getExceptionHandler() { return new Diag\ExceptionHandler(); }
    public function end($status = 0) { $this->terminate(); }

    public static function getConnection($name = '')
    {
        $number = __connection($name ?: 'default');
        if ($number === null) {
            return null;
        }

        return self::$connections[$number] ??= __setting('postgres') ? new DB\PgsqlConnection($number) : new DB\MysqliConnection($number);
    }

    public function addBackgroundJob($job, array $args = [], $priority = self::JOB_PRIORITY_NORMAL)
    {
        ($this->jobs ??= new \Txlab\Jobs())->add(fn() => $job(...$args), $priority);
        __await_end();

        return $this;
    }

    // Jobs still see an open transaction. Shutdown functions come after the connections have closed.
    public function terminate($status = 0)
    {
        if ($this->isTerminating) {
            return;
        }
        $this->isTerminating = true;
        $this->jobs?->run();
        array_map(fn($connection) => $connection->disconnect(), self::$connections);
        exit;
    }
}

class Loader
{
    private static $included = [];

    public static function includeModule($name) { return self::$included[$name] = true; }
    public static function requireModule($name) { return self::includeModule($name); }

    // A module's classes do not exist until it is included.
    public static function __expect($module, $class) { self::$included[$module] ?? throw new \Error("Class \"$class\" not found"); }
}

namespace Txlab;

// Bitrix keeps jobs in a binary heap, so those of equal priority do not run in the order in which they came.
class Jobs
{
    // The kernel's own first job, which serves its message queues.
    private $heap = [[100, null]];

    public function add($job, $priority)
    {
        for ($at = count($this->heap); $at > 0 && $this->heap[($at - 1) >> 1][0] < $priority; $at = ($at - 1) >> 1) {
            $this->heap[$at] = $this->heap[($at - 1) >> 1];
        }
        $this->heap[$at] = [$priority, $job];
    }

    // A job that throws does not stop the others. The last exception is thrown again.
    public function run()
    {
        while ($this->heap) {
            for ($batch = []; $this->heap;) {
                $batch[] = $this->take();
            }
            foreach (array_filter($batch) as $job) {
                try {
                    $job();
                } catch (\Throwable $error) {
                    error_log($error);
                }
            }
        }
        isset($error) && throw $error;
    }

    private function take()
    {
        $first = $this->heap[0][1];
        $last = array_pop($this->heap);
        for ($at = 0; isset($this->heap[$child = 2 * $at + 1]); $at = $child) {
            $child += (int)(($this->heap[$child + 1] ?? $last)[0] > $this->heap[$child][0]);
            if (($this->heap[$child] ?? $last)[0] <= $last[0]) {
                break;
            }
            $this->heap[$at] = $this->heap[$child];
        }
        $this->heap && $this->heap[$at] = $last;

        return $first;
    }
}

class Text
{
    public static function of($value) { return $value instanceof \Stringable ? "$value" : print_r($value, true); }
}

namespace Bitrix\Main\Data;

class ConnectionPool
{
    const DEFAULT_CONNECTION_NAME = 'default';

    public function getConnection($name = '') { return \Bitrix\Main\Application::getConnection($name); }
    public function useMasterOnly($is) {}
}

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
