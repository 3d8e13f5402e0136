<?php
// The ORM's fields, validators, events and results.

namespace Bitrix\Main\ORM\Fields;

class Field
{
    public function __construct(protected $name, protected $parameters = []) {}
    public function getName() { return $this->name; }
    public function getTitle() { return $this->parameters['title'] ?? $this->name; }
    public function getParameter($name) { return $this->parameters[$name] ?? null; }
    public function setParameter($name, $value) { $this->parameters[$name] = $value; return $this; }
    public function configureTitle($title) { return $this->setParameter('title', $title); }
    public function configurePrimary($is = true) { return $this->setParameter('primary', $is); }
    public function configureAutocomplete($is = true) { return $this->setParameter('autocomplete', $is); }
    public function configureRequired($is = true) { return $this->setParameter('required', $is); }
    public function configureNullable($is = true) { return $this->setParameter('nullable', $is); }
    public function configureUnique($is = true) { return $this; }
    public function configureSize($size) { return $this; }
    public function configureDefaultValue($value) { return $this->setParameter('default_value', $value); }
    public function addValidator($validator) { $this->parameters['validators'][] = $validator; return $this; }
    public function cast($value) { return $value; }

    public function getValidators()
    {
        $declared = $this->getParameter('validation');

        return [...($declared ? $declared() : []), ...($this->getParameter('validators') ?? [])];
    }
}

class ScalarField extends Field {}
class IntegerField extends ScalarField { public function cast($value) { return (int)$value; } }
class FloatField extends ScalarField { public function cast($value) { return (float)$value; } }
class DecimalField extends FloatField {}
class StringField extends ScalarField { public function cast($value) { return "$value"; } }
class TextField extends StringField {}
class DateField extends ScalarField {}
class DatetimeField extends DateField {}

class EnumField extends ScalarField
{
    public function configureValues($values) { return $this->setParameter('values', $values); }

    public function getValidators()
    {
        $isListed = fn($value) => in_array($this->cast($value), $this->getParameter('values') ?? [0, 1]) ?: "Invalid value of the field \"{$this->getTitle()}\"";

        return [$isListed, ...parent::getValidators()];
    }
}

class BooleanField extends EnumField
{
    public function configureValues($false, $true = null) { return $this->setParameter('values', [$false, $true]); }
    public function cast($value) { return is_bool($value) ? ($this->getParameter('values') ?? [0, 1])[(int)$value] : $value; }
}

class ExpressionField extends Field
{
    public function __construct($name, $expression, $fields = []) { parent::__construct($name, ['expression' => $expression, 'from' => (array)$fields]); }
}

class FieldError extends \Bitrix\Main\ORM\EntityError
{
    const EMPTY_REQUIRED = 'BX_EMPTY_REQUIRED';
    const INVALID_VALUE = 'BX_INVALID_VALUE';

    public function __construct(protected $field, $message, $code = 0) { parent::__construct($message, $code); }
    public function getField() { return $this->field; }
}

// A table may declare its references, though no query can follow one.
namespace Bitrix\Main\ORM\Fields\Relations;

class Reference extends \Bitrix\Main\ORM\Fields\Field
{
    public function __construct($name, $target, $condition) { parent::__construct($name); }
    public function configureJoinType($type) { return $this; }
}

class ReferenceField extends Reference {}

namespace Bitrix\Main\ORM\Fields\Validators;

class LengthValidator
{
    public function __construct(private $least = 1, private $most = null) {}

    public function validate($value, $primary, $row, $field)
    {
        $fits = mb_strlen($value) >= (int)$this->least && mb_strlen($value) <= ($this->most ?? PHP_INT_MAX);

        return $fits ?: "Invalid length of the field \"{$field->getTitle()}\"";
    }
}

class RangeValidator
{
    public function __construct(private $least = 0, private $most = null, private $isStrict = false, private $message = null) {}

    public function validate($value, $primary, $row, $field)
    {
        $margin = $this->isStrict ? 1 : 0;
        $fits = ($this->least === null || ($value <=> $this->least) >= $margin) && ($this->most === null || ($this->most <=> $value) >= $margin);

        return $fits ?: $this->message ?? "The value of the field \"{$field->getTitle()}\" is out of range";
    }
}

namespace Bitrix\Main\ORM;

class EntityError extends \Bitrix\Main\Error {}

class Event
{
    public function __construct(private $parameters) {}
    public function getParameter($name) { return $this->parameters[$name] ?? null; }
    public function getParameters() { return $this->parameters; }
}

class EventResult
{
    private $errors = [];
    private $modified = [];

    public function addError($error) { $this->errors[] = $error; }
    public function setErrors(array $errors) { $this->errors = $errors; }
    public function getErrors() { return $this->errors; }
    public function modifyFields(array $fields) { $this->modified = $fields; }
    public function getModified() { return $this->modified; }
}

namespace Bitrix\Main\ORM\Data;

class Result extends \Bitrix\Main\Result
{
    protected $primary = [];

    public function setPrimary($primary) { $this->primary = $primary; }
    public function getPrimary() { return $this->primary; }
    public function getId() { return count($this->primary) > 1 ? $this->primary : array_values($this->primary)[0] ?? null; }
}

class UpdateResult extends Result
{
    private $affected = 0;

    public function setAffectedRowsCount($connection) { $this->affected = $connection->getAffectedRowsCount(); }
    public function getAffectedRowsCount() { return $this->affected; }
}

class AddResult extends Result {}
class DeleteResult extends Result {}
