<?php
// A module's own events. Handlers run at once, inside whatever transaction is open.

namespace Bitrix\Main;

class EventManager
{
    private static $instance;
    private $handlers = [];

    public static function getInstance() { return self::$instance ??= new self(); }
    public function findEventHandlers($module, $type) { return $this->handlers[strtoupper("$module $type")] ?? []; }

    public function addEventHandler($module, $type, $callback, $includeFile = false, $sort = 100)
    {
        if (preg_match('/On(Before|After)?(Add|Update|Delete)$/i', $type)) {
            __unsupported("addEventHandler('$type')");
        }
        $handlers = [...$this->findEventHandlers($module, $type), ['SORT' => $sort, 'CALLBACK' => $callback]];
        usort($handlers, fn($left, $right) => $left['SORT'] <=> $right['SORT']);
        $this->handlers[strtoupper("$module $type")] = $handlers;
    }
}

class Event
{
    private $results = [];

    public function __construct(private $module, private $type, private $parameters = []) {}
    public function getModuleId() { return $this->module; }
    public function getEventType() { return $this->type; }
    public function getParameter($name) { return $this->parameters[$name] ?? null; }
    public function getParameters() { return $this->parameters; }
    public function setParameter($name, $value) { $this->parameters[$name] = $value; }
    public function getResults() { return $this->results; }

    public function send()
    {
        foreach (EventManager::getInstance()->findEventHandlers($this->module, $this->type) as $handler) {
            $result = call_user_func($handler['CALLBACK'], $this);
            if ($result !== null) {
                $this->results[] = $result instanceof EventResult ? $result : new EventResult(EventResult::UNDEFINED, $result);
            }
        }
    }
}

class EventResult
{
    const UNDEFINED = 0;
    const SUCCESS = 1;
    const ERROR = 2;

    public function __construct(private $type, private $parameters = null) {}
    public function getType() { return $this->type; }
    public function getParameters() { return $this->parameters; }
}
