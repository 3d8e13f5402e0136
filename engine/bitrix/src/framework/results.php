<?php
// Errors that are returned and not thrown, and the results that carry them.

namespace Bitrix\Main;

class Error implements \JsonSerializable
{
    public function __construct(protected $message, protected $code = 0, protected $customData = null) {}
    public static function createFromThrowable(\Throwable $error) { return new static($error->getMessage(), $error->getCode()); }
    public function getMessage() { return "$this->message"; }
    public function getCode() { return $this->code; }
    public function getCustomData() { return $this->customData; }
    public function jsonSerialize() { return ['message' => $this->getMessage(), 'code' => $this->code, 'customData' => $this->customData]; }
    public function __toString() { return $this->getMessage(); }
}

class ErrorCollection implements \ArrayAccess, \Countable, \Iterator
{
    protected $values = [];
    private $position = 0;

    public function __construct(?array $errors = null) { $errors && $this->add($errors); }
    public function add(array $errors) { foreach ($errors as $error) { $this->setError($error); } }
    public function setError(Error $error, $at = null) { $at === null ? $this->values[] = $error : $this->values[$at] = $error; }
    public function getErrorByCode($code) { return reset(array_filter($this->values, fn($error) => $error->getCode() === $code)) ?: null; }
    public function toArray() { return $this->values; }
    public function isEmpty() { return !$this->values; }
    public function count() { return count($this->values); }
    public function getValues() { return $this->values; }
    public function clear() { $this->values = []; }
    public function current() { return array_values($this->values)[$this->position] ?? false; }
    public function key() { return array_keys($this->values)[$this->position] ?? null; }
    public function valid() { return $this->position < count($this->values); }
    public function next() { $this->position++; }
    public function rewind() { $this->position = 0; }
    public function offsetExists($at) { return isset($this->values[$at]); }
    public function offsetGet($at) { return $this->values[$at] ?? null; }
    public function offsetSet($at, $error) { $this->setError($error, $at); }
    public function offsetUnset($at) { unset($this->values[$at]); }
}

// Success is a flag, which an error put straight into the collection leaves standing.
class Result
{
    protected $isSuccess = true;
    protected $errors;
    protected $data = [];

    public function __construct() { $this->errors = new ErrorCollection(); }
    public function __clone() { $this->errors = clone $this->errors; }
    public function isSuccess() { return $this->isSuccess; }
    public function addError(Error $error) { $this->isSuccess = false; $this->errors->setError($error); return $this; }
    public function addErrors(array $errors) { foreach ($errors as $error) { $this->addError($error); } return $this; }
    public function getError() { return reset($this->getErrors()) ?: null; }
    public function getErrors() { return $this->errors->toArray(); }
    public function getErrorCollection() { return $this->errors; }
    public function getErrorMessages() { return array_map(fn($error) => $error->getMessage(), array_values($this->getErrors())); }
    public function getData() { return $this->data; }

    public function setData(array $data)
    {
        $this->data = [];
        foreach ($data as $name => $value) {
            $value instanceof DB\SqlExpression || $this->data[$name] = $value;
        }

        return $this;
    }
}

namespace Bitrix\Main\ORM;

class EntityError extends \Bitrix\Main\Error
{
    public function __construct($message, $code = 'BX_ERROR') { parent::__construct($message, $code); }
}

namespace Bitrix\Main\ORM\Fields;

class FieldError extends \Bitrix\Main\ORM\EntityError
{
    const EMPTY_REQUIRED = 'BX_EMPTY_REQUIRED';
    const INVALID_VALUE = 'BX_INVALID_VALUE';

    public function __construct(protected $field, $message, $code = 0) { parent::__construct($message, $code); }
    public function getField() { return $this->field; }
}

namespace Bitrix\Main\ORM\Data;

class Result extends \Bitrix\Main\Result
{
    protected $object;

    public function getObject() { return $this->object; }
    public function setObject($object) { $this->object = $object; }
}

class AddResult extends Result
{
    protected $primary;

    public function setId($id) { $this->primary = ['ID' => $id]; }
    public function setPrimary($primary) { $this->primary = $primary; }
    public function getPrimary() { return $this->primary; }
    public function getId() { return $this->primary && count($this->primary) === 1 ? end($this->primary) : $this->primary; }
}

class UpdateResult extends Result
{
    protected $primary;
    protected $affectedRowsCount;

    public function setPrimary($primary) { $this->primary = $primary; }
    public function getPrimary() { return $this->primary; }
    // After a refusal there is no key to count, and this throws.
    public function getId() { return count($this->primary) === 1 ? end($this->primary) : $this->primary; }
    public function setAffectedRowsCount($connection) { $this->affectedRowsCount = $connection->getAffectedRowsCount(); }
    public function getAffectedRowsCount() { return $this->affectedRowsCount; }
}

class DeleteResult extends Result {}
