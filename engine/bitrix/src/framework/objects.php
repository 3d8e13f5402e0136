<?php
// The ORM's objects: a row that remembers what has changed. A rollback does not reach it.

namespace Bitrix\Main\ORM\Objectify;

use Bitrix\Main\DB\SqlExpression;
use Bitrix\Main\ORM\Data;
use Bitrix\Main\ORM\Fields;
use Bitrix\Main\SystemException;

class State { const RAW = 0, ACTUAL = 1, CHANGED = 2, DELETED = 3; }
class Values { const ACTUAL = 0, CURRENT = 1, ALL = 2; }

class EntityObject implements \ArrayAccess
{
    public $state = State::RAW;
    private $actual = [];
    private $current = [];
    private $isSaving = false;

    public function __construct(public $entity) {}
    public function __get($name) { return $name === 'primary' ? $this->key() : __unsupported("EntityObject->$name"); }
    public function get($name) { return $this->has($name = $this->nameOf($name)) && array_key_exists($name, $this->current) ? $this->current[$name] : $this->actual[$name] ?? null; }
    public function set($name, $value) { return $this->sysSetValue($name, $this->entity->getField($name)->cast($value)); }
    public function has($name) { return $this->isChanged($name) || $this->isFilled($name); }
    public function isChanged($name) { return array_key_exists($this->nameOf($name), $this->current); }
    public function isFilled($name) { return array_key_exists($this->nameOf($name), $this->actual); }
    public function require($name) { return $this->has($name) ? $this->get($name) : throw new SystemException(strtoupper($name) . ' value is required for further operations'); }
    public function remindActual($name) { return $this->actual[$this->nameOf($name)] ?? null; }
    public function reset($name) { unset($this->current[$this->nameOf($name)]); return $this; }
    public function unset($name) { unset($this->actual[$this->nameOf($name)]); return $this->reset($name); }
    public function offsetExists($name) { return ($this->entity->hasField($name) || $this->nameOf($name, true)) && $this->get($name) !== null; }
    public function offsetGet($name) { return $this->get($name); }
    public function offsetSet($name, $value) { $this->set($name, $value); }
    public function sysSetActual($name, $value) { $this->actual[$this->nameOf($name)] = $value; }

    public function collectValues($which = Values::ALL, ...$more)
    {
        $more && __unsupported('collectValues($type, $mask)');

        return [$this->actual, $this->current][$which] ?? array_replace($this->actual, $this->current);
    }

    // getProductId() is get('PRODUCT_ID').
    public function __call($method, $arguments)
    {
        $isKnown = preg_match('/^(get|set|has|require|remindActual|reset|unset|fill|is)([A-Z].*?)(Changed|Filled)?$/', $method, $parts);
        $isKnown || __unsupported("EntityObject::$method");
        [$verb, $name] = $parts[1] === 'is' ? ["is$parts[3]", $parts[2]] : [$parts[1], $parts[2] . ($parts[3] ?? '')];
        $name = strtoupper(preg_replace('/([a-z0-9])([A-Z])/', '$1_$2', $name));
        if (!$this->entity->hasField($name) || $verb === 'is') {
            throw new SystemException("Unknown method `$method` for object `{$this->entity->getFullName()}`");
        }

        return $this->$verb($name, ...$arguments);
    }

    // A value that the object believes to be stored already is no change.
    public function sysSetValue($name, $value)
    {
        $field = $this->entity->getField($name);
        $name = $field->getName();
        $field instanceof Fields\Relations\Reference && __unsupported('Reference');
        if (!$field instanceof Fields\ScalarField || $this->state !== State::RAW && $field->isPrimary()) {
            throw new SystemException("The field `$name` of {$this->entity->getName()} is read-only");
        }
        if (array_key_exists($name, $this->actual) && self::areSame($field->cast($value), $this->actual[$name])) {
            return $this->reset($name);
        }
        $this->current[$name] = $value;
        $this->state = $this->state === State::ACTUAL ? State::CHANGED : $this->state;

        return $this;
    }

    public function fill($names = null)
    {
        $wanted = $names === null ? array_keys($this->entity->getScalarFields()) : (array)$names;
        $missing = array_filter($wanted, fn($name) => is_int($name) ? __unsupported('fill($mask)') : !$this->isFilled($name));
        $row = $missing ? $this->entity->getDataClass()::getRowById($this->key(), ['select' => $missing]) : null;
        foreach ($row ?? [] as $name => $value) {
            $this->sysSetActual($name, $this->entity->getField($name)->cast($value));
        }

        return $names !== null && count($wanted) === 1 ? $this->get($wanted[0]) : null;
    }

    // An exception leaves the object marked as being saved, and from then on this succeeds and writes nothing.
    public function save()
    {
        $class = $this->entity->getDataClass();
        $row = $this->current + ['__object' => $this];
        if ($this->isSaving) {
            return $this->state === State::RAW ? new Data\AddResult() : new Data\UpdateResult();
        }
        $this->isSaving = true;
        $result = match (true) {
            $this->state === State::RAW => $class::add($row),
            $this->state === State::DELETED => new Data\Result(),
            default => $this->current ? $class::update($this->key(), $row) : new Data\UpdateResult(),
        };
        $this->isSaving = false;
        if (!$result->isSuccess()) {
            return $result;
        }
        // An expression stays, and so the next change runs it again.
        foreach ($this->current as $name => $value) {
            if (!$value instanceof SqlExpression) {
                $this->actual[$name] = $this->entity->getField($name)->cast($value);
                unset($this->current[$name]);
            }
        }
        $this->state = State::ACTUAL;

        return $result;
    }

    public function delete()
    {
        $errors = $this->entity->getDataClass()::delete($this->key())->getErrors();
        $this->actual = array_diff_key($this->actual, $this->key());
        $this->state = State::DELETED;

        return (new Data\Result())->addErrors($errors);
    }

    // Takes true for the defaults, or the first values.
    public function __start($values)
    {
        foreach (is_array($values) ? $values : [] as $name => $value) {
            $this->set($name, $value);
        }
        foreach ($values === false ? [] : $this->entity->getScalarFields() as $name => $field) {
            $default = array_key_exists($name, $this->current) ? null : $field->getDefaultValue($this);
            $default === null || $this->set($name, $default);
        }

        return $this;
    }

    // NULL becomes 0 or an empty text, unless the field is nullable.
    public function __load($row)
    {
        foreach ($row as $name => $value) {
            $this->actual[$name] = $this->entity->hasField($name) ? $this->entity->getField($name)->cast($value) : $value;
        }
        $this->state = State::ACTUAL;

        return $this;
    }

    private function key()
    {
        $key = [];
        foreach ($this->entity->getPrimaryArray() as $name) {
            $key[$name] = $this->current[$name] ?? $this->actual[$name] ?? null;
        }

        return $key;
    }

    // A runtime field of the query is among the values, though the entity lacks it.
    private function nameOf($name, $isQuiet = false)
    {
        return array_key_exists(strtoupper($name), $this->actual) ? strtoupper($name) : ($isQuiet ? null : $this->entity->getField($name)->getName());
    }

    private static function areSame($new, $old) { return $new === $old || $new instanceof \Bitrix\Main\Type\Date && $new == $old; }
}

class Collection implements \IteratorAggregate, \Countable, \ArrayAccess
{
    public function __construct(private $entity, private $objects = []) {}
    public function add(EntityObject $object) { in_array($object, $this->objects, true) || $this->objects[] = $object; }
    public function offsetSet($at, $object) { $this->add($object); }
    public function getAll() { return $this->objects; }
    public function count() { return count($this->objects); }
    public function isEmpty() { return !$this->objects; }
    public function getByPrimary($primary) { return reset(array_filter($this->objects, fn($object) => $object->primary == $this->entity->__primaryOf($primary))) ?: null; }
    public function hasByPrimary($primary) { return $this->getByPrimary($primary) !== null; }

    public function getIterator()
    {
        foreach ($this->objects as $object) {
            yield implode('_', $object->primary) => $object;
        }
    }

    // getStockList() is the STOCK of each.
    public function __call($method, $arguments)
    {
        preg_match('/^(get[A-Z].*)List$/', $method, $parts) || __unsupported("Collection::$method");

        return array_map(fn($object) => $object->{$parts[1]}(), $this->objects);
    }
}
