<?php
// The ORM's validators. Their default texts are our own.

namespace Bitrix\Main\ORM\Fields\Validators;

class Validator
{
    public function __construct(protected $errorPhrase = null) {}

    protected function getErrorMessage($value, $field, $phrase = null, $marks = null)
    {
        $marks = ['#VALUE#' => $value, '#FIELD_NAME#' => $field->getName(), '#FIELD_TITLE#' => $field->getTitle()] + ($marks ?? []);

        return str_replace(array_keys($marks), $marks, $phrase ?? $this->errorPhrase ?? 'The field "#FIELD_TITLE#" has an invalid value');
    }
}

class LengthValidator extends Validator
{
    public function __construct(private $min = 1, private $max = null, private $phrases = []) {}

    public function validate($value, $primary, $row, $field)
    {
        $length = mb_strlen("$value");
        $marks = ['#MIN_LENGTH#' => $this->min, '#MAX_LENGTH#' => $this->max];

        return match (true) {
            $value === null && $field->isNullable() => true,
            $length < ($this->min ?? 0) => $this->getErrorMessage($value, $field, $this->phrases['MIN'] ?? 'The field "#FIELD_TITLE#" is too short', $marks),
            $length > ($this->max ?? $length) => $this->getErrorMessage($value, $field, $this->phrases['MAX'] ?? 'The field "#FIELD_TITLE#" is too long', $marks),
            default => true,
        };
    }
}

class RangeValidator extends Validator
{
    public function __construct(private $min = 0, private $max = null, private $isStrict = false, private $phrases = []) {}

    public function validate($value, $primary, $row, $field)
    {
        $margin = (int)(bool)$this->isStrict;
        $end = match (true) {
            $this->min !== null && ($value <=> $this->min) < $margin => 'MIN',
            $this->max !== null && ($this->max <=> $value) < $margin => 'MAX',
            default => null,
        };
        $phrase = $this->phrases[$end] ?? 'The value of the field "#FIELD_TITLE#" is out of range';

        return !$end ?: $this->getErrorMessage($value, $field, $phrase, ['#MIN#' => $this->min, '#MAX#' => $this->max]);
    }
}

class RegExpValidator extends Validator
{
    public function __construct(private $pattern, $errorPhrase = null) { parent::__construct($errorPhrase); }
    public function validate($value, $primary, $row, $field) { return preg_match($this->pattern, $value) === 1 ?: $this->getErrorMessage($value, $field); }
}

// A plain read, so two requests at once can both pass it.
class UniqueValidator extends Validator
{
    public function validate($value, $primary, $row, $field)
    {
        $entity = $field->getEntity();
        $twins = $entity->getDataClass()::getList(['select' => $entity->getPrimaryArray(), 'filter' => ["={$field->getName()}" => $value], 'limit' => 2]);

        return !array_filter($twins->fetchAll(), fn($twin) => $twin != $primary) ?: $this->getErrorMessage($value, $field);
    }
}
