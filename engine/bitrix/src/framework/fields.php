<?php
// The ORM's fields: what each accepts, and how it goes to the database and back.

namespace Bitrix\Main\ORM\Fields;

use Bitrix\Main\DB\SqlExpression;
use Bitrix\Main\Type;

class Field
{
    private $entity;

    public function __construct(protected $name, protected $parameters = [])
    {
        empty($parameters['serialized']) || __unsupported("'serialized' => true");
    }

    // From the array form of a map's entry.
    public static function __declared($name, array $entry)
    {
        $types = ['integer', 'float', 'decimal', 'string', 'text', 'boolean', 'enum', 'date', 'datetime'];

        return match (true) {
            isset($entry['reference']) => new Relations\Reference($name, null, null),
            isset($entry['expression']) => new ExpressionField($name, $entry['expression'][0], array_slice($entry['expression'], 1)),
            in_array($entry['data_type'], $types, true) => new (__NAMESPACE__ . "\\{$entry['data_type']}Field")($name, $entry),
            default => __unsupported("'data_type' => '{$entry['data_type']}'"),
        };
    }

    public function getName() { return $this->name; }
    public function setName($name) { $this->name = $name; }
    public function getEntity() { return $this->entity; }
    public function setEntity($entity) { $this->entity = $entity; }
    public function getTitle() { return $this->parameters['title'] ?? $this->name; }
    public function getParameter($name) { return $this->parameters[$name] ?? null; }
    public function setParameter($name, $value) { $this->parameters[$name] = $value; return $this; }
    public function configureTitle($title) { return $this->setParameter('title', $title); }
    public function addValidator($validator) { $this->parameters['validators'][] = $validator; return $this; }
    public function addSaveDataModifier($modifier) { $this->parameters['on_save'][] = $modifier; return $this; }
    public function addFetchDataModifier($modifier) { $this->parameters['on_fetch'][] = $modifier; return $this; }
    public function getValidators() { return $this->callbacks('validation', 'validators'); }
    public function getFetchDataModifiers() { return $this->callbacks('fetch_data_modification', 'on_fetch'); }
    public function cast($value) { return $value; }
    public function __toSql($value, $helper) { return $helper->convertToDbString($value); }

    public function modifyValueBeforeSave($value, $row)
    {
        foreach ($this->callbacks('save_data_modification', 'on_save') as $modifier) {
            $value = $modifier($value, $row);
        }

        return $value;
    }

    // Every validator has its say, and none sees an expression.
    public function validateValue($value, $primary, $row, $result)
    {
        foreach ($value instanceof SqlExpression ? [] : $this->getValidators() as $validator) {
            $verdict = (is_object($validator) && method_exists($validator, 'validate') ? [$validator, 'validate'] : $validator)($value, $primary, $row, $this);
            if ($verdict !== true) {
                $result->addError($verdict instanceof \Bitrix\Main\ORM\EntityError ? $verdict : new FieldError($this, $verdict, FieldError::INVALID_VALUE));
            }
        }
    }

    // Those that the map's callback gives, and then those added one by one.
    private function callbacks($declared, $added)
    {
        $added = $this->parameters[$added] ?? [];

        return isset($this->parameters[$declared]) ? [...$this->parameters[$declared](), ...$added] : $added;
    }
}

class ScalarField extends Field
{
    public function configurePrimary($is = true) { return $this->setParameter('primary', $is); }
    public function configureAutocomplete($is = true) { return $this->setParameter('autocomplete', $is); }
    public function configureRequired($is = true) { return $this->setParameter('required', $is); }
    public function configureNullable($is = true) { return $this->setParameter('nullable', $is); }
    public function configureUnique($is = true) { return $this; }
    public function configureSize($size) { return $this->setParameter('size', $size); }
    public function configureColumnName($name) { return $this->setParameter('column_name', $name); }
    public function configureDefaultValue($value) { return $this->setParameter('default_value', $value); }
    public function isPrimary() { return !empty($this->parameters['primary']); }
    public function isAutocomplete() { return !empty($this->parameters['autocomplete']); }
    public function isRequired() { return !empty($this->parameters['required']); }
    public function isNullable() { return !empty($this->parameters['nullable']); }
    public function getColumnName() { return $this->parameters['column_name'] ?? $this->name; }
    public function getSize() { return $this->parameters['size'] ?? null; }
    public function isValueEmpty($value) { return "$value" === ''; }
    public function cast($value) { return $value instanceof SqlExpression || $value === null && $this->isNullable() ? $value : $this->typed($value); }
    protected function typed($value) { return $value; }

    public function getDefaultValue($row = null)
    {
        $default = $this->parameters['default_value'] ?? null;

        return $default !== null && !is_string($default) && is_callable($default) ? $default($row) : $default;
    }
}

class IntegerField extends ScalarField
{
    public function __toSql($value, $helper) { return $helper->convertToDbInteger($value, $this->getSize() ?? 4); }
    protected function typed($value) { return (int)$value; }
}

class FloatField extends ScalarField
{
    public function configurePrecision($digits) { return $this; }
    public function configureScale($scale) { return $this->setParameter('scale', $scale); }
    public function __toSql($value, $helper) { return $helper->convertToDbFloat($value); }
    protected function typed($value) { return isset($this->parameters['scale']) ? round($value, $this->parameters['scale']) : (float)$value; }
}

class DecimalField extends FloatField {}

class StringField extends ScalarField
{
    public function configureFormat($pattern) { return $this->setParameter('format', $pattern); }
    public function __toSql($value, $helper) { return $helper->convertToDbString($value, $this->getSize()); }
    protected function typed($value) { return mb_substr("$value", 0, $this->getSize()); }

    public function getValidators()
    {
        $format = $this->getParameter('format');

        return $format ? [...parent::getValidators(), new Validators\RegExpValidator($format)] : parent::getValidators();
    }
}

class TextField extends StringField {}

// A field that checks its own values, unless the map gives it a `validation`.
trait SelfChecking
{
    public function getValidators()
    {
        $check = fn($value) => $this->allows($value) ?: "The field \"{$this->getTitle()}\" has an invalid value";

        return $this->getParameter('validation') ? Field::getValidators() : [...Field::getValidators(), $check];
    }
}

class EnumField extends ScalarField
{
    use SelfChecking;

    public function configureValues($values) { return $this->setParameter('values', $values); }
    public function getValues() { return $this->getParameter('values'); }
    protected function allows($value) { return $value == '' || in_array($value, $this->getValues(), true); }
}

class BooleanField extends ScalarField
{
    use SelfChecking;

    public function configureValues($false, $true) { return $this->setParameter('values', [$false, $true]); }
    public function configureStorageValues($false, $true) { return $this->configureValues($false, $true); }
    public function getValues() { return $this->getParameter('values') ?: [false, true]; }
    public function isValueEmpty($value) { return $value !== false && "$value" === ''; }
    public function modifyValueBeforeSave($value, $row) { return parent::modifyValueBeforeSave($this->normalizeValue($value), $row); }
    public function __toSql($value, $helper) { return $helper->convertToDbString($this->normalizeValue($value)); }
    protected function typed($value) { return $this->normalizeValue($value) === $this->getValues()[1]; }
    protected function allows($value) { return in_array($this->normalizeValue($value), $this->getValues(), true); }

    public function normalizeValue($value)
    {
        return match ($value) {
            false, 0, '0', 'false' => $this->getValues()[0],
            true, 1, '1', 'true' => $this->getValues()[1],
            default => $value,
        };
    }
}

class DateField extends ScalarField
{
    use SelfChecking;

    public function __toSql($value, $helper) { return $helper->convertToDbDate($this->checked($value)); }
    // A table's own column has no entity to name, and so gives an Error.
    protected function checked($value) { return $this->allows($value) ? $value : throw new \Bitrix\Main\ArgumentException("Type error in `$this->name` of `{$this->getEntity()->getFullName()}`: it must be a date object"); }
    protected function typed($value) { return $this->allows($value) ? $value : new Type\Date($value); }
    protected function allows($value) { return !$value || $value instanceof Type\Date; }
}

class DatetimeField extends DateField
{
    public function configureDefaultValueNow() { return $this->configureDefaultValue(fn() => new Type\DateTime()); }
    public function __toSql($value, $helper) { return $helper->convertToDbDateTime($this->checked($value)); }
    protected function typed($value) { return !$value || $value instanceof Type\DateTime ? $value : new Type\DateTime($value); }
}

class ExpressionField extends Field
{
    public function __construct($name, $expression, $fields = []) { parent::__construct($name, ['expression' => $expression, 'from' => (array)$fields]); }
}

// A table may declare its references, though no query can follow one.
namespace Bitrix\Main\ORM\Fields\Relations;

class Reference extends \Bitrix\Main\ORM\Fields\Field
{
    public function __construct($name, $target, $condition) { parent::__construct($name); }
    public function configureJoinType($type) { return $this; }
}

class ReferenceField extends Reference {}
