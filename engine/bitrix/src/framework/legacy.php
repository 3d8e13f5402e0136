<?php
// The old kernel's global objects and functions, and PHP's own that reach outside.

use Bitrix\Main;
use Bitrix\Main\Application;

class CApplicationException
{
    public function __construct(public $msg, public $id = false) {}
    public function GetString() { return $this->msg; }
    public function GetID() { return $this->id; }
}

class CMain
{
    private $exception = false;

    public static function GetServerUniqID() { return 'txlab'; }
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
    public static function IncludeModule($name) { return Main\Loader::includeModule($name); }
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
    public static function Send($name, $site, $fields = []) { return Main\Mail\Event::send(['EVENT_NAME' => $name, 'LID' => $site, 'C_FIELDS' => $fields])->getId() ?? false; }
    public static function SendImmediate($name, $site, $fields = []) { return Main\Mail\Event::sendImmediate(['EVENT_NAME' => $name]); }
}

function AddMessage2Log($text, $module = '') { error_log(Txlab\Text::of($text)); }
function LocalRedirect($url) { Application::getInstance()->end(); }
function AddEventHandler($module, $type, $callback, $sort = 100) { return Main\EventManager::getInstance()->addEventHandlerCompatible($module, $type, $callback, false, $sort); }
function RemoveEventHandler($module, $type, $key) { return Main\EventManager::getInstance()->removeEventHandler($module, $type, $key); }
function ShowError($text) { echo "$text\n"; }
function GetMessage($code) { return $code; }
function htmlspecialcharsbx($text) { return str_replace(['&', '<', '>', '"'], ['&amp;', '&lt;', '&gt;', '&quot;'], $text); }
function htmlspecialcharsEx($text) { return str_replace(['&amp;', '&lt;', '&gt;', '&quot;', '<', '>', '"'], ['&amp;amp;', '&amp;lt;', '&amp;gt;', '&amp;quot;', '&lt;', '&gt;', '&quot;'], $text); }
function mail($to, $subject, $message) { return __call_out('mail', "$to"); }
function sleep($seconds) { __sleep((int)$seconds); return 0; }
function usleep($microseconds) { __sleep((int)round($microseconds / 1e6)); }

// What a page's epilog does once the script has reached its end.
function __end_of_page() { Application::getInstance()->terminate(); }

$DB = new CDatabase();
$APPLICATION = new CMain();
$USER = new CUser();
$_SERVER = ['DOCUMENT_ROOT' => ''];
