<?php
// Events. Handlers run at once, inside whatever transaction is open.

namespace Bitrix\Main;

class EventManager
{
    private static $instance;
    private $handlers = [];

    public static function getInstance() { return self::$instance ??= new self(); }
    public static function __isUsed() { return (bool)self::$instance?->handlers; }
    public function findEventHandlers($module, $type) { return $this->handlers[strtoupper("$module $type")] ?? []; }
    public function addEventHandler($module, $type, $callback, $includeFile = false, $sort = 100) { return $this->listen("$module $type", $callback, $sort, 2); }
    // Its handler takes the event's parameters one by one.
    public function addEventHandlerCompatible($module, $type, $callback, $includeFile = false, $sort = 100) { return $this->listen("$module $type", $callback, $sort, 1); }

    public function removeEventHandler($module, $type, $key)
    {
        $exists = isset($this->findEventHandlers($module, $type)[$key]);
        unset($this->handlers[strtoupper("$module $type")][$key]);

        return $exists;
    }

    private function listen($event, $callback, $sort, $version)
    {
        $handlers = $this->handlers[strtoupper($event)] ?? [];
        $key = $handlers ? max(array_keys($handlers)) + 1 : 0;
        $handlers[$key] = ['SORT' => (int)$sort, 'CALLBACK' => $callback, 'VERSION' => $version];
        uasort($handlers, fn($left, $right) => $left['SORT'] <=> $right['SORT']);
        $this->handlers[strtoupper($event)] = $handlers;

        return $key;
    }
}

class Event
{
    protected $results = [];
    protected $sender;

    public function __construct(protected $moduleId, protected $type, protected $parameters = []) {}
    public function getModuleId() { return $this->moduleId; }
    public function getEventType() { return $this->type; }
    public function getParameter($name) { return $this->parameters[$name] ?? null; }
    public function getParameters() { return $this->parameters; }
    public function setParameter($name, $value) { $this->parameters[$name] = $value; }
    public function setParameters(array $parameters) { $this->parameters = $parameters; }
    public function getResults() { return $this->results; }
    public function addResult(EventResult $result) { $this->results[] = $result; }
    public function getSender() { return $this->sender; }

    public function send($sender = null)
    {
        $this->sender = $sender;
        foreach (EventManager::getInstance()->findEventHandlers($this->moduleId, $this->type) as $handler) {
            $result = $handler['CALLBACK'](...($handler['VERSION'] > 1 ? [$this] : array_values($this->parameters)));
            if ($result != null) {
                $this->addResult($result instanceof EventResult ? $result : new EventResult(EventResult::UNDEFINED, $result));
            }
        }
    }
}

class EventResult
{
    const UNDEFINED = 0;
    const SUCCESS = 1;
    const ERROR = 2;

    public function __construct(protected $type, protected $parameters = null, protected $moduleId = null) {}
    public function getType() { return $this->type; }
    public function getParameters() { return $this->parameters; }
    public function getModuleId() { return $this->moduleId; }
}

namespace Bitrix\Main\ORM;

class EventManager
{
    public static function getInstance() { return new self(); }

    public function addEventHandler($table, $type, $callback, $includeFile = false, $sort = 100)
    {
        $entity = is_object($table) ? $table : $table::getEntity();

        return \Bitrix\Main\EventManager::getInstance()->addEventHandler($entity->getModule(), "{$entity->getFullName()}::$type", $callback, false, $sort);
    }
}

class Event extends \Bitrix\Main\Event
{
    private $ownHandler;

    public function __construct(protected $entity, $type, array $parameters = [], $hasFullName = false)
    {
        parent::__construct($entity->getModule(), $hasFullName ? "{$entity->getFullName()}::$type" : $entity->getName() . $type, $parameters);
        $this->ownHandler = $hasFullName && method_exists($entity->getDataClass(), $type) ? $type : null;
    }

    public function getEntity() { return $this->entity; }

    // The table's own handler comes first. Only an EventResult from it means anything.
    public function send($sender = null)
    {
        $result = $this->ownHandler ? [$this->entity->getDataClass(), $this->ownHandler]($this) : null;
        $result instanceof EventResult && $this->addResult($result);
        parent::send($sender);
    }
}

class EventResult extends \Bitrix\Main\EventResult
{
    protected $errors = [];
    protected $modified = [];
    protected $unset = [];

    public function __construct() { parent::__construct(self::SUCCESS); }
    public function addError(EntityError $error) { $this->setErrors([...$this->errors, $error]); }
    public function setErrors(array $errors) { [$this->errors, $this->type] = [$errors, self::ERROR]; }
    public function getErrors() { return $this->errors; }
    public function modifyFields(array $fields) { $this->modified = $fields; }
    public function getModified() { return $this->modified; }
    public function unsetFields(array $names) { $this->unset = $names; }
    public function unsetField($name) { $this->unset[] = $name; }
    public function getUnset() { return $this->unset; }
}
