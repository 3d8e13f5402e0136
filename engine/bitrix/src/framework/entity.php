<?php
// A table's class and its entity. The writes themselves are in writes.php.

namespace Bitrix\Main\ORM\Data;

use Bitrix\Main\ArgumentException;
use Bitrix\Main\ORM\Entity;
use Bitrix\Main\ORM\Fields\FieldError;
use Bitrix\Main\ORM\Objectify\Collection;
use Bitrix\Main\ORM\Query\Query;
use Txlab\Write;

class DataManager
{
    const EVENT_ON_BEFORE_ADD = 'OnBeforeAdd', EVENT_ON_ADD = 'OnAdd', EVENT_ON_AFTER_ADD = 'OnAfterAdd';
    const EVENT_ON_BEFORE_UPDATE = 'OnBeforeUpdate', EVENT_ON_UPDATE = 'OnUpdate', EVENT_ON_AFTER_UPDATE = 'OnAfterUpdate';
    const EVENT_ON_BEFORE_DELETE = 'OnBeforeDelete', EVENT_ON_DELETE = 'OnDelete', EVENT_ON_AFTER_DELETE = 'OnAfterDelete';

    public static function getConnectionName() { return 'default'; }
    public static function getEntity() { return Entity::getInstance(static::class); }
    public static function query() { return new Query(static::getEntity()); }
    public static function createObject($setDefaultValues = true) { return static::getEntity()->createObject($setDefaultValues); }
    public static function wakeUpObject($row) { return static::getEntity()->wakeUpObject($row); }
    public static function createCollection() { return new Collection(static::getEntity()); }
    public static function cleanCache() {}
    public static function getById($id) { return static::getByPrimary($id); }
    public static function getRowById($id, array $parameters = []) { return static::getByPrimary($id, $parameters)->fetch() ?: null; }
    public static function getRow(array $parameters) { return static::getList(['limit' => 1] + $parameters)->fetch() ?: null; }
    public static function getCount($filter = []) { return (int)static::getList(['select' => ['CNT' => Query::expr()->count('*')], 'filter' => $filter])->fetch()['CNT']; }
    public static function add(array $data) { return (new Write(static::getEntity(), new AddResult()))->add([$data]); }
    public static function addMulti($rows, $ignoreEvents = false) { return (new Write(static::getEntity(), new AddResult(), $ignoreEvents))->add(array_values($rows)); }
    public static function update($primary, array $data) { return (new Write(static::getEntity(), new UpdateResult()))->update($primary, $data); }
    public static function updateMulti($primaries, $data, $ignoreEvents = false) { return (new Write(static::getEntity(), new UpdateResult(), $ignoreEvents))->updateMany($primaries, $data); }
    public static function delete($primary) { return (new Write(static::getEntity(), new DeleteResult()))->delete($primary); }

    // The real class has an empty handler for each event, and no deleteByFilter until a trait adds it.
    public static function __callStatic($method, $arguments)
    {
        if (strtolower($method) === 'deletebyfilter') {
            throw new \Error('Call to undefined method ' . static::class . "::$method()");
        }
        preg_match('/^on(before|after)?(add|update|delete)$/i', $method) || __unsupported(static::class . "::$method");
    }

    public static function getByPrimary($primary, array $parameters = [])
    {
        $filter = isset($parameters['filter']) ? [$parameters['filter']] : [];
        foreach (static::getEntity()->__primaryOf($primary) as $name => $value) {
            $filter["=$name"] = $value;
        }

        return static::getList(['filter' => $filter] + $parameters);
    }

    public static function getList(array $parameters = [])
    {
        $query = static::query()->setSelect(['*']);
        foreach ($parameters as $name => $value) {
            match ($name) {
                'filter' => is_object($value) ? $query->where($value) : $query->setFilter($value),
                'select', 'group', 'order', 'limit', 'offset' => $query->{"set$name"}($value),
                'runtime' => array_map([$query, 'registerRuntimeField'], array_keys($value), $value),
                'count_total' => $query->countTotal($value),
                'cache', 'data_doubling', 'private_fields' => null,
                default => throw new ArgumentException("Unknown parameter: $name", $name),
            };
        }

        return $query->exec();
    }

    // With no primary key, the row is new.
    public static function checkFields($result, $primary, array $data)
    {
        $entity = static::getEntity();
        foreach ($entity->getScalarFields() as $name => $field) {
            if ($field->isRequired() && (!$primary || array_key_exists($name, $data)) && $field->isValueEmpty($data[$name] ?? null)) {
                $result->addError(new FieldError($field, "The required field \"{$field->getTitle()}\" is empty", FieldError::EMPTY_REQUIRED));
            }
        }
        foreach ($data as $name => $value) {
            $entity->getField($name)->validateValue($value, $primary, $data, $result);
        }
    }
}

namespace Bitrix\Main\ORM\Data\Internal;

trait DeleteByFilterTrait
{
    // One statement, with no events.
    public static function deleteByFilter($filter)
    {
        $entity = static::getEntity();
        $condition = (new \Txlab\Filter(static::query()))->of($filter);
        if ($condition === '') {
            throw new \Bitrix\Main\ArgumentException("Deleting by empty filter is not allowed, use truncate ({$entity->getDBTableName()}).", 'filter');
        }
        static::onBeforeDeleteByFilter(" where $condition");
        $entity->getConnection()->queryExecute("DELETE FROM {$entity->__table()} WHERE $condition");
    }

    protected static function onBeforeDeleteByFilter($where) {}
}

namespace Bitrix\Main\ORM;

use Bitrix\Main\ArgumentException;

class Entity
{
    const UNMODELLED_HOOKS = ['getObjectClass', 'getCollectionClass', 'getQueryClass', 'getEntityClass', 'getUfId', 'getAddStrategy', 'setDefaultScope', 'postInitialize'];

    private static $known = [];
    private $fields = [];
    private $scalars = [];
    private $primary = [];
    private $autoIncrement;

    public function __construct(private $class)
    {
        foreach (self::UNMODELLED_HOOKS as $hook) {
            method_exists($class, $hook) && __unsupported("$class::$hook");
        }
        foreach ($class::getMap() as $name => $field) {
            $field = is_array($field) ? Fields\Field::__declared($name, $field) : $field;
            is_string($name) && $field->setName($name);
            $field->setEntity($this);
            $name = $field->getName();
            $this->fields[strtoupper($name)] = $field;
            if ($field instanceof Fields\ScalarField) {
                $this->scalars[$name] = $field;
                $field->isPrimary() && $this->primary[] = $name;
                $field->isPrimary() && $field->isAutocomplete() && $this->autoIncrement = $name;
            }
        }
        $this->primary || throw new \Bitrix\Main\SystemException("Primary not found for {$this->getName()} Entity");
    }

    public static function getInstance($class) { return self::$known[ltrim($class, '\\')] ??= new self(ltrim($class, '\\')); }
    public function getConnection() { return \Bitrix\Main\Application::getConnection($this->class::getConnectionName()); }
    public function getDBTableName() { return $this->class::getTableName(); }
    public function getDataClass() { return "\\$this->class"; }
    public function getName() { return substr(end(explode('\\', $this->class)), 0, -5); }
    public function getFullName() { return '\\' . substr($this->class, 0, -5); }
    public function getFields() { return $this->fields; }
    public function getScalarFields() { return $this->scalars; }
    public function hasField($name) { return isset($this->fields[strtoupper($name)]); }
    public function getField($name) { return $this->fields[strtoupper($name)] ?? throw new ArgumentException("{$this->getName()} Entity has no `$name` field."); }
    public function getPrimaryArray() { return $this->primary; }
    public function getPrimary() { return count($this->primary) > 1 ? $this->primary : $this->primary[0]; }
    public function getAutoIncrement() { return $this->autoIncrement; }
    public function createObject($setDefaultValues = true) { return (new Objectify\EntityObject($this))->__start($setDefaultValues); }
    public function wakeUpObject($row) { return (new Objectify\EntityObject($this))->__load(is_array($row) ? $row : $this->__primaryOf($row)); }
    public function cleanCache() {}
    public function __table() { return $this->getConnection()->getSqlHelper()->quote($this->getDBTableName()); }

    // The first two parts of the class's name, which for Bitrix's own is just the second.
    public function getModule()
    {
        $parts = explode('\\', strtolower($this->class));

        return isset($parts[1]) ? ($parts[0] === 'bitrix' ? $parts[1] : "$parts[0].$parts[1]") : '';
    }

    // A key as an array. With none given, it is looked for among the row's own values.
    public function __primaryOf($primary, $row = [])
    {
        $primary ??= array_intersect_key($row, array_flip(array_diff($this->primary, [$this->autoIncrement])));
        $primary = is_array($primary) || count($this->primary) > 1 ? $primary : [$this->primary[0] => $primary];
        foreach (is_array($primary) && $primary ? $primary : [null] as $name => $value) {
            if (!in_array($name, $this->primary, true) || !is_scalar($value) && !$value instanceof \Bitrix\Main\Type\Date) {
                throw new ArgumentException("The primary key of {$this->getName()} is missing or wrong.");
            }
        }

        return $primary;
    }
}

namespace Txlab;

// The parent of the classes that the base's `orm` table declares. Their fields are the table's columns.
class DeclaredTable extends \Bitrix\Main\ORM\Data\DataManager
{
    public static function getTableName() { return static::TABLE; }
    public static function getConnectionName() { return static::CONNECTION; }

    public static function getMap()
    {
        $map = [];
        foreach (\Bitrix\Main\Application::getConnection(static::CONNECTION)->getTableFields(static::TABLE) as $name => $column) {
            $isRequired = in_array(strtoupper($name), array_map('strtoupper', static::REQUIRED));
            $map[] = (clone $column)->configurePrimary(!strcasecmp($name, static::PRIMARY))->configureRequired($isRequired && !$column->isAutocomplete());
        }

        return $map;
    }
}
