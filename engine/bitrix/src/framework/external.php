<?php
// Calls that leave the site. Nothing is really sent: each is a step that takes virtual time.

namespace Bitrix\Main\Web;

// Like the real one, it reports a failure by returning false.
class HttpClient
{
    const HTTP_GET = 'GET';
    const HTTP_POST = 'POST';

    private $hasFailed;

    public function __construct($options = null) {}
    public function query($method, $url, $body = null) { return !$this->hasFailed = !__call_out('http', "$method $url"); }
    public function get($url) { return $this->query('GET', $url) ? $this->getResult() : false; }
    public function post($url, $data = null, $multipart = false) { return $this->query('POST', $url) ? $this->getResult() : false; }
    public function getResult() { return $this->hasFailed === false ? __setting('http_body') : ''; }
    public function getStatus() { return $this->hasFailed === false ? __setting('http_status') : 0; }
    public function getError() { return $this->hasFailed ? ['SOCKET' => 'Connection timed out'] : []; }
    public function setHeader($name, $value) { return $this; }
    public function setHeaders($headers) { return $this; }
    public function setTimeout($seconds) { return $this; }
    public function setStreamTimeout($seconds) { return $this; }
    public function setAuthorization($user, $password) { return $this; }
    public function setRedirect($follows, $most = null) { return $this; }
    public function disableSslVerification() { return $this; }
}

namespace Bitrix\Main\Mail;

use Bitrix\Main\Application;

class Event
{
    const SEND_RESULT_SUCCESS = 'Y';
    const SEND_RESULT_ERROR = 'F';

    public static function sendImmediate(array $data) { return __call_out('mail', "{$data['EVENT_NAME']}") ? 'Y' : 'F'; }

    // Queues the letter in a transaction of its own, which no `try` guards.
    public static function send(array $data)
    {
        empty($data['FILE']) || __unsupported("'FILE' => […]");
        $connection = Application::getConnection();
        $connection->startTransaction();
        $result = Internal\EventTable::add(['C_FIELDS' => json_encode($data['C_FIELDS'] ?? [], JSON_UNESCAPED_UNICODE)] + $data);
        $connection->commitTransaction();

        return $result;
    }
}

namespace Bitrix\Main\Mail\Internal;

class EventTable extends \Txlab\DeclaredTable
{
    const TABLE = 'b_event', PRIMARY = 'ID', CONNECTION = 'default', REQUIRED = ['EVENT_NAME', 'LID'];
}
