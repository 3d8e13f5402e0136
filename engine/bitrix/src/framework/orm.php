<?php
// DataManager. Its writes open no transaction, and report a refusal in their result.

namespace Bitrix\Main\ORM\Data;

use Bitrix\Main\ArgumentException;
use Bitrix\Main\DB\SqlExpression;
use Bitrix\Main\ORM\Entity;
use Bitrix\Main\ORM\Event;
use Bitrix\Main\ORM\Fields\FieldError;
use Bitrix\Main\ORM\Objectify\EntityObject;
use Bitrix\Main\ORM\Query\Query;

class DataManager
{
    private static $entities = [];

    public static function getConnectionName() { return 'default'; }
    public static function getEntity() { return self::$entities[static::class] ??= new Entity(static::class); }
    public static function query() { return new Query(static::getEntity()); }
    public static function getById($id) { return static::getByPrimary($id); }
    public static function createObject() { return new EntityObject(static::class, []); }
    public static function cleanCache() {}
    public static function getRowById($id, array $parameters = []) { return static::getByPrimary($id, $parameters)->fetch() ?: null; }
    public static function getRow(array $parameters) { return static::getList(['limit' => 1] + $parameters)->fetch() ?: null; }
    public static function getCount($filter = []) { return (int)static::query()->setFilter($filter)->queryCountTotal(); }

    public static function getByPrimary($primary, array $parameters = [])
    {
        return static::getList(['filter' => self::filterOf(static::getEntity()->primaryOf($primary))] + $parameters);
    }

    public static function getList(array $parameters = [])
    {
        $query = static::query();
        foreach ($parameters as $name => $value) {
            if ($name === 'runtime') {
                array_map([$query, 'registerRuntimeField'], array_keys($value), $value);
            } elseif (in_array($name, ['select', 'filter', 'group', 'order', 'limit', 'offset'], true)) {
                $query->{'set' . $name}($value);
            } elseif ($name === 'count_total') {
                $query->countTotal($value);
            } elseif (!in_array($name, ['cache', 'data_doubling', 'private_fields'], true)) {
                throw new ArgumentException("Unknown parameter: $name", $name);
            }
        }

        return $query->exec();
    }

    public static function add(array $data)
    {
        $entity = static::getEntity();
        $result = new AddResult();
        $data = self::announce('onBeforeAdd', $result, ['fields' => ($data['fields'] ?? $data) + $entity->defaults()]);
        static::checkFields($result, null, $data);
        if (!$result->isSuccess()) {
            return $result;
        }
        self::announce('onAdd', new AddResult(), ['fields' => $data]);
        $id = $entity->getConnection()->add(static::getTableName(), $entity->cast($data));
        $primary = array_map(fn($name) => $data[$name] ?? $id, array_combine($entity->getPrimaryArray(), $entity->getPrimaryArray()));
        $result->setPrimary($primary);
        self::announce('onAfterAdd', new AddResult(), ['id' => $result->getId(), 'primary' => $primary, 'fields' => $data]);

        return $result->setData($data);
    }

    // Checks every row first, and then inserts them all with one statement.
    public static function addMulti($rows, $ignoreEvents = false)
    {
        $entity = static::getEntity();
        $result = new AddResult();
        $checked = [];
        foreach ($rows as $data) {
            $data += $entity->defaults();
            $checked[] = $data = $ignoreEvents ? $data : self::announce('onBeforeAdd', $result, ['fields' => $data]);
            static::checkFields($result, null, $data);
        }
        if (!$checked || !$result->isSuccess()) {
            return $result;
        }
        $entity->getConnection()->addMulti(static::getTableName(), array_map([$entity, 'cast'], $checked));
        foreach ($ignoreEvents ? [] : $checked as $data) {
            self::announce('onAfterAdd', new AddResult(), ['fields' => $data]);
        }

        return $result;
    }

    public static function update($primary, array $data)
    {
        $entity = static::getEntity();
        $result = new UpdateResult();
        $row = ['id' => $primary = $entity->primaryOf($primary), 'primary' => $primary];
        $data = self::announce('onBeforeUpdate', $result, $row + ['fields' => $data['fields'] ?? $data]);
        static::checkFields($result, $primary, $data);
        if (!$data) {
            $result->addError(new \Bitrix\Main\ORM\EntityError('There is no data to update.'));
        }
        if (!$result->isSuccess()) {
            return $result;
        }
        self::announce('onUpdate', new UpdateResult(), $row + ['fields' => $data]);
        self::change($result, self::filterOf($primary), $data);
        $result->setPrimary($primary);
        self::announce('onAfterUpdate', new UpdateResult(), $row + ['fields' => $data]);

        return $result->setData($data);
    }

    // One statement for all the rows, which share their new values.
    public static function updateMulti($primaries, $data, $ignoreEvents = false)
    {
        $entity = static::getEntity();
        $result = new UpdateResult();
        $primaries = array_map([$entity, 'primaryOf'], array_values($primaries));
        if (!$ignoreEvents && array_filter(['onBeforeUpdate', 'onUpdate', 'onAfterUpdate'], fn($name) => method_exists(static::class, $name))) {
            __unsupported('updateMulti + onUpdate');
        }
        static::checkFields($result, $primaries[0] ?? null, $data);
        if ($primaries && $result->isSuccess()) {
            $isSimple = count($primaries[0]) === 1;
            $name = array_key_first($primaries[0]);
            $filter = $isSimple ? ["@$name" => array_column($primaries, $name)] : ['LOGIC' => 'OR', ...array_map(fn($each) => self::filterOf($each), $primaries)];
            self::change($result, $filter, $data);
        }

        return $result;
    }

    // One statement, with no events.
    public static function deleteByFilter($filter)
    {
        $query = is_array($filter) ? static::query()->setFilter($filter) : static::query()->where($filter);
        if (!$query->condition()) {
            throw new \Bitrix\Main\ArgumentException('Deleting by empty filter is not allowed.', 'filter');
        }
        static::getEntity()->getConnection()->query('DELETE FROM ' . static::getEntity()->table() . $query->condition());
    }

    public static function delete($primary)
    {
        $entity = static::getEntity();
        $result = new DeleteResult();
        $row = ['id' => $primary = $entity->primaryOf($primary), 'primary' => $primary];
        self::announce('onBeforeDelete', $result, $row);
        if ($result->isSuccess()) {
            self::announce('onDelete', new DeleteResult(), $row);
            $entity->getConnection()->query('DELETE FROM ' . $entity->table() . static::query()->setFilter(self::filterOf($primary))->condition());
            self::announce('onAfterDelete', new DeleteResult(), $row);
        }

        return $result;
    }

    // With no primary key, the row is new.
    public static function checkFields($result, $primary, array $data)
    {
        $entity = static::getEntity();
        foreach ($entity->getFields() as $name => $field) {
            $isChecked = $field->getParameter('required') && (!$primary || array_key_exists($name, $data));
            $isEmpty = !is_object($data[$name] ?? null) && ($data[$name] ?? '') . '' === '' && ($data[$name] ?? null) !== false;
            if ($isChecked && $isEmpty && !$field->getParameter('autocomplete')) {
                $result->addError(new FieldError($field, "The required field \"{$field->getTitle()}\" is empty", FieldError::EMPTY_REQUIRED));
            }
        }
        foreach ($data as $name => $value) {
            $field = $entity->getField($name);
            foreach ($value instanceof SqlExpression ? [] : $field->getValidators() as $validator) {
                $verdict = (is_callable($validator) ? $validator : [$validator, 'validate'])($value, $primary, $data, $field);
                if ($verdict !== true) {
                    $result->addError(is_object($verdict) ? $verdict : new FieldError($field, $verdict, FieldError::INVALID_VALUE));
                    break;
                }
            }
        }
    }

    private static function change($result, $filter, $data)
    {
        $entity = static::getEntity();
        $connection = $entity->getConnection();
        [$assignments] = $connection->getSqlHelper()->prepareUpdate('', $entity->cast($data));
        $connection->query('UPDATE ' . $entity->table() . " SET $assignments" . static::query()->setFilter($filter)->condition());
        $result->setAffectedRowsCount($connection);
    }

    private static function filterOf($primary)
    {
        return array_combine(array_map(fn($name) => "=$name", array_keys($primary)), $primary);
    }

    // Runs the class's own handler, and returns the fields as it leaves them.
    private static function announce($handler, $result, $parameters)
    {
        $answer = method_exists(static::class, $handler) ? [static::class, $handler](new Event($parameters)) : null;
        $result->addErrors($answer?->getErrors() ?? []);

        return array_replace($parameters['fields'] ?? [], $answer?->getModified() ?? []);
    }
}

namespace Bitrix\Main\ORM;

class Entity
{
    private $fields = [];

    public function __construct(private $class)
    {
        $types = ['integer' => 'IntegerField', 'float' => 'FloatField', 'string' => 'StringField', 'boolean' => 'BooleanField', 'enum' => 'EnumField'];
        foreach ($this->ask('getMap') as $name => $field) {
            if (is_array($field) && isset($field['reference'])) {
                $field = new Fields\Relations\Reference($name, null, null);
            }
            $field = is_array($field) ? new (__NAMESPACE__ . '\Fields\\' . ($types[$field['data_type'] ?? ''] ?? 'ScalarField'))($name, $field) : $field;
            $this->fields[$field->getName()] = $field;
        }
    }

    public function getConnection() { return \Bitrix\Main\Application::getConnection($this->ask('getConnectionName')); }
    public function getDBTableName() { return $this->ask('getTableName'); }
    public function getFields() { return $this->fields; }
    public function getDataClass() { return $this->class; }
    public function cleanCache() {}
    public function getPrimaryArray() { return array_keys(array_filter($this->fields, fn($field) => $field->getParameter('primary'))); }
    public function table() { return $this->getConnection()->getSqlHelper()->quote($this->getDBTableName()); }
    // A table that the base declares has whatever columns its schema gives it.
    public function isOpen() { return method_exists($this->class, 'isDeclared'); }
    private function ask($method) { return [$this->class, $method](); }

    public function getField($name)
    {
        $unknown = fn() => throw new \Bitrix\Main\ArgumentException("$this->class Entity has no `$name` field.");

        return $this->fields[strtoupper($name)] ?? $this->fields[$name] ?? ($this->isOpen() ? new Fields\ScalarField($name) : $unknown());
    }

    public function primaryOf($primary)
    {
        $primary = is_array($primary) ? $primary : [$this->getPrimaryArray()[0] => $primary];
        foreach ($this->getPrimaryArray() as $name) {
            if (!is_scalar($primary[$name] ?? null)) {
                throw new \Bitrix\Main\ArgumentException("Primary `$name` is not found or is not scalar when trying to query $this->class row.");
            }
        }

        return $primary;
    }

    public function defaults()
    {
        $defaults = array_filter(array_map(fn($field) => $field->getParameter('default_value'), $this->fields), fn($value) => $value !== null);

        return array_map(fn($value) => $value instanceof \Closure ? $value() : $value, $defaults);
    }

    public function cast(array $data)
    {
        foreach ($data as $name => $value) {
            $data[$name] = $value === null || is_object($value) ? $value : $this->getField($name)->cast($value);
        }

        return $data;
    }
}

namespace Txlab;

use Bitrix\Main\ORM;

// The parent of the classes that the base's `orm` table declares.
class DeclaredTable extends ORM\Data\DataManager
{
    public static function isDeclared() { return true; }
    public static function getTableName() { return static::TABLE; }
    public static function getConnectionName() { return static::CONNECTION; }

    public static function getMap()
    {
        $required = array_fill_keys(static::REQUIRED, ['required' => true]);

        return [static::PRIMARY => ['primary' => true] + ($required[static::PRIMARY] ?? [])] + $required;
    }
}
