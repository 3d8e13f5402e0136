<?php
// The ORM's objects: a row that remembers what has changed.

namespace Bitrix\Main\ORM\Objectify;

use Bitrix\Main\ORM\Data\Result;

class EntityObject implements \ArrayAccess
{
    private $changed = [];
    private $isStored;

    public function __construct(private $class, private $values)
    {
        $this->isStored = (bool)$values;
        foreach ($values as $name => $value) {
            // A table that the base declares has no types, so a number is known by its look.
            $isNumber = $class::getEntity()->isOpen() && is_numeric($value) && !preg_match('/^(0\d|\+)/', $value);
            $this->values[$name] = $isNumber ? $value + 0 : $class::getEntity()->cast([$name => $value])[$name];
        }
    }

    public function get($name) { return $this->collectValues()[strtoupper($name)] ?? null; }
    public function set($name, $value) { $this->changed[strtoupper($name)] = $value; return $this; }
    public function collectValues() { return array_replace($this->values, $this->changed); }
    public function delete() { return $this->class::delete($this->primary()); }
    public function offsetExists($name) { return $this->get($name) !== null; }
    public function offsetGet($name) { return $this->get($name); }
    public function offsetSet($name, $value) { $this->set($name, $value); }
    private function primary() { return array_intersect_key($this->values, array_flip($this->class::getEntity()->getPrimaryArray())); }

    // getProductId() is get('PRODUCT_ID').
    public function __call($method, $arguments)
    {
        if (!preg_match('/^(get|set|require)([A-Z].*)$/', $method, $parts)) {
            __unsupported("EntityObject::$method");
        }
        $name = preg_replace('/([a-z0-9])([A-Z])/', '$1_$2', $parts[2]);

        return $parts[1] === 'set' ? $this->set($name, $arguments[0]) : $this->get($name);
    }

    public function save()
    {
        $changed = array_filter($this->changed, fn($value, $name) => $value !== ($this->values[$name] ?? []), ARRAY_FILTER_USE_BOTH);
        if ($this->isStored && !$changed) {
            return new Result();
        }
        $result = $this->isStored ? $this->class::update($this->primary(), $changed) : $this->class::add($changed);
        if ($result->isSuccess()) {
            [$this->values, $this->changed, $this->isStored] = [$result->getPrimary() + $this->collectValues(), [], true];
        }

        return $result;
    }
}

class Collection implements \IteratorAggregate, \Countable
{
    public function __construct(private $objects) {}
    public function getAll() { return $this->objects; }
    public function count() { return count($this->objects); }
    public function isEmpty() { return !$this->objects; }
    public function getIterator() { return new \ArrayIterator($this->objects); }
}
