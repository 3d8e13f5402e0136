<?php
// The ORM's two kinds of filter. An array's keys carry operators whose meaning depends on the field's type,
// while the `where` methods say in SQL just what they are given.

namespace Bitrix\Main\ORM\Query\Filter;

use Bitrix\Main\ArgumentException;

class ConditionTree
{
    const LOGIC_OR = 'or';
    const LOGIC_AND = 'and';

    // Each is a tree, or a field, an operator and a value.
    public $parts = [];
    public $isNegative = false;
    private $logic = 'and';

    public function negative($is = true) { $this->isNegative = $is; return $this; }
    public function hasConditions() { return (bool)$this->parts; }
    public function whereNot(...$test) { return $this->where((new self())->where(...$test)->negative()); }
    public function whereNull($field) { return $this->where($field, '=', null); }
    public function whereNotNull($field) { return $this->where($field, '<>', null); }
    // An empty list adds no condition, and so matches every row.
    public function whereIn($field, $values) { return $values ? $this->where($field, 'in', $values) : $this; }
    public function whereNotIn($field, $values) { return $this->where((new self())->whereIn($field, $values)->negative()); }
    public function whereBetween($field, $least, $most) { return $this->where($field, 'between', [$least, $most]); }
    public function whereNotBetween($field, $least, $most) { return $this->whereNot($field, 'between', [$least, $most]); }
    public function whereLike($field, $pattern) { return $this->where($field, 'like', $pattern); }
    public function whereNotLike($field, $pattern) { return $this->whereNot($field, 'like', $pattern); }
    public function whereColumn($field, ...$test) { return $this->where($field, count($test) > 1 ? $test[0] : '=', new Expressions\ColumnExpression(end($test))); }

    public function logic($logic = null)
    {
        if ($logic === null) {
            return $this->logic;
        }
        $this->logic = in_array(strtolower($logic), ['and', 'or']) ? strtolower($logic) : throw new ArgumentException('Unknown logic');

        return $this;
    }

    public function where($field, ...$test)
    {
        if (is_array($field)) {
            array_map(fn($each) => $this->where(...$each), $field);

            return $this;
        }
        $operator = count($test) > 1 ? $test[0] : '=';
        in_array($operator, ['exists', 'match', 'expr'], true) && __unsupported("where(…, '$operator', …)");
        if (!in_array($operator, ['=', '<>', '!=', '<', '<=', '>', '>=', 'in', 'between', 'like'], true)) {
            throw new ArgumentException("Unknown operator `$operator`");
        }
        $this->parts[] = $field instanceof self ? $field : [$field, $operator, $test ? end($test) : true];

        return $this;
    }
}

namespace Bitrix\Main\ORM\Query\Filter\Expressions;

class ColumnExpression
{
    public function __construct(public $name) {}
}

namespace Txlab;

use Bitrix\Main\DB\SqlExpression;
use Bitrix\Main\ORM\Fields;
use Bitrix\Main\ORM\Query;

class Filter
{
    const SIGNS = '!=<>%@?*';

    private $helper;
    private $sawAggregate = false;

    public function __construct(private $query) { $this->helper = $query->getEntity()->getConnection()->getSqlHelper(); }
    public function of($filter) { return is_array($filter) ? $this->ofArray($filter) : $this->ofTree($filter); }

    // The conditions for WHERE and for HAVING, which takes each one that has an aggregate in it.
    public function divided($filter, $tree)
    {
        $logic = $filter['LOGIC'] ?? 'AND';
        $logic === 'AND' || $logic === 'OR' || __unsupported("'LOGIC' => '$logic'");
        $isWhole = $tree && ($tree->logic() === 'or' || $tree->isNegative);
        $parts = $logic === 'OR' ? [[$filter]] : array_chunk($filter, 1, true);
        $sides = [[], []];
        foreach ([...$parts, ...($isWhole ? [$tree] : array_map(fn($part) => (new Query\Filter\ConditionTree())->where([is_array($part) ? $part : [$part]]), $tree->parts ?? []))] as $part) {
            $this->sawAggregate = false;
            $sql = $this->of($part);
            $sql === '' || $sides[(int)$this->sawAggregate][] = $part === $tree ? "($sql)" : $sql;
        }

        return [__implode(' AND ', $sides[0]), __implode(' AND ', $sides[1])];
    }

    private function field($name)
    {
        $field = $this->query->__field($name);
        $this->sawAggregate = $this->sawAggregate || $this->query->__isAggregate($field);

        return $field;
    }

    private function ofTree($tree)
    {
        $parts = [];
        foreach ($tree->parts as $part) {
            $sql = is_array($part) ? $this->comparison(...$part) : $this->ofTree($part);
            $parts[] = !is_array($part) && count($part->parts) > 1 ? "($sql)" : $sql;
        }
        $sql = implode($tree->logic() === 'or' ? ' OR ' : ' AND ', array_filter($parts));

        return $tree->isNegative && $sql !== '' ? "NOT ($sql)" : $sql;
    }

    private function comparison($name, $operator, $value)
    {
        $column = $this->query->__column($field = $this->field($name));
        $literal = fn($value) => match (true) {
            $value instanceof Query\Query => $value->getQuery(),
            $value instanceof Query\Filter\Expressions\ColumnExpression => $this->query->__column($this->field($value->name)),
            default => $this->helper->convertToDb($value, $field),
        };

        return match (true) {
            $operator === 'in' => "$column IN (" . implode(', ', array_map($literal, is_array($value) ? $value : [$value])) . ')',
            $operator === 'between' => "$column BETWEEN {$literal($value[0])} AND {$literal($value[1])}",
            $operator === 'like' => $this->helper->getIlikeOperator($column, $literal($value)),
            $value === null && $operator === '=' => "$column IS NULL",
            $value === null && ($operator === '<>' || $operator === '!=') => "$column IS NOT NULL",
            default => "$column $operator {$literal($value)}",
        };
    }

    private function ofArray($filter)
    {
        $parts = [];
        foreach ($filter as $key => $value) {
            is_int($key) && is_object($value) && __unsupported("'filter' => [" . get_class($value) . ']');
            $sql = match (true) {
                $key === 'LOGIC' => '',
                is_int($key) => is_array($value) ? $this->ofArray($value) : '',
                default => $this->test($key, $value),
            };
            $sql === '' || $parts[] = is_int($key) && count($value) > 1 ? "($sql)" : $sql;
        }
        $logic = $filter['LOGIC'] ?? 'AND';
        $sql = __implode($logic === 'OR' ? ' OR ' : ' AND ', $parts);

        return $logic === 'NOT' && $parts ? "NOT ($sql)" : $sql;
    }

    private function test($key, $value)
    {
        $name = ltrim($key, self::SIGNS);
        $sign = substr($key, 0, strlen($key) - strlen($name));
        $signs = ['', '=', '==', '%', '=%', '%=', '@', '><', '!', '!=', '!==', '!%', '!=%', '!%=', '!@', '!><', '<', '<=', '>', '>='];
        trim($sign, '?*!') !== trim($sign, '!') && __unsupported("'$key'");
        $column = $this->query->__column($field = $this->field(in_array($sign, $signs, true) ? $name : $key));
        $isNegated = str_starts_with($sign, '!');
        $sign = ltrim($sign, '!');
        if ($sign === '==' && ($value === null || is_bool($value))) {
            return $value === null ? "$column IS " . ($isNegated ? 'NOT NULL' : 'NULL') : __unsupported("'$key' => true");
        }
        $isFlag = $field instanceof Fields\BooleanField;
        $value = $isFlag && is_scalar($value) ? $field->normalizeValue($value) : $value;
        $test = match (true) {
            $field instanceof Fields\IntegerField, $isFlag && is_numeric($field->getValues()[0]) => new NumberTest($column, $isNegated, fn($value) => (int)$value),
            $field instanceof Fields\FloatField => new NumberTest($column, $isNegated, fn($value) => (float)$value),
            $field instanceof Fields\DateField => new DateTest($column, $isNegated, fn($value) => $field->__toSql($field->cast($value), $this->helper)),
            default => new TextTest($column, $isNegated, fn($value) => $this->helper->convertToDbString("$value")),
        };

        return $test->sql($sign, $value);
    }
}

// One key of an array filter. A condition that Bitrix does not understand is dropped, and gives ''.
class Test
{
    protected $not;

    public function __construct(protected $column, protected $isNegated, private $converter) { $this->not = $isNegated ? 'NOT ' : ''; }
    protected function literal($value) { return $value instanceof SqlExpression ? $value->compile() : ($this->converter)($value); }
    protected function listed($values) { return "$this->column {$this->not}IN (" . implode(', ', array_map(fn($value) => $this->literal($value), $values)) . ')'; }
    protected function compared($value) { return "$this->column " . ($this->isNegated ? '<>' : '=') . " {$this->literal($value)}"; }

    public function sql($sign, $value)
    {
        return match ($sign) {
            '@' => $this->listed(is_array($value) ? $value : [$value]),
            '><' => is_array($value) && count($value) > 1 ? "$this->column {$this->not}BETWEEN {$this->literal($value[0])} AND {$this->literal($value[1])}" : '',
            '<', '<=', '>', '>=' => $value === [] ? '1 = 0' : "$this->column $sign {$this->literal(is_array($value) ? $value[0] : $value)}",
            default => $this->matched($sign, $value),
        };
    }
}

// Zero and NULL count as the same.
class NumberTest extends Test
{
    protected function matched($sign, $value)
    {
        if ($sign === '==' && ($this->isNegated || is_float($this->literal(0)))) {
            return '';
        }
        $sql = is_array($value) ? $this->listed($value) : $this->compared($value);
        $isZero = is_array($value) ? in_array(0, array_map(fn($each) => $this->literal($each), $value), true) : !is_object($value) && $sign !== '==' && $this->literal($value) == 0;

        return match (true) {
            $value === [] => $this->isNegated ? '1 = 1' : '1 = 0',
            $isZero && !$this->isNegated => "($this->column IS NULL OR $sql)",
            default => $sql,
        };
    }
}

class DateTest extends Test
{
    protected function matched($sign, $value)
    {
        return match (true) {
            $sign === '==' => '',
            is_array($value) => $this->listed($value),
            !$value => "$this->column IS {$this->not}NULL",
            default => $this->compared($value),
        };
    }
}

// With no sign, the value is a pattern. An empty text and NULL count as the same, and an empty list as an empty text.
class TextTest extends Test
{
    public static function containing($text) { return '%' . str_replace(['\\', '%', '_'], ['\\\\', '\%', '\_'], $text) . '%'; }
    protected function listed($values) { return parent::listed($values ?: ['']); }

    protected function matched($sign, $value)
    {
        $isBlank = !is_array($value) && !is_object($value) && "$value" === '';
        $isExact = $sign === '=' || $sign !== '%' && !$this->isNegated && !is_array($value) && (is_object($value) || ctype_digit("$value"));
        $exact = is_array($value) ? $this->listed($value) : $this->compared($value);

        return match (true) {
            $sign === '==' => '',
            $isBlank => $this->isNegated ? "CHAR_LENGTH($this->column) > 0" : "($this->column IS NULL OR $this->column = '')",
            $isExact => $this->isNegated ? "($this->column IS NULL OR $exact)" : $exact,
            is_array($value) => '(' . implode($this->isNegated ? ' AND ' : ' OR ', array_map(fn($each) => $this->like($sign, $each), $value ?: [''])) . ')',
            default => $this->like($sign, $value),
        };
    }

    private function like($sign, $pattern)
    {
        $pattern = $sign === '%' && !is_object($pattern) ? self::containing($pattern) : $pattern;
        $literal = $this->literal($pattern);

        return $sign === '' || $sign === '%' ? "UPPER($this->column) {$this->not}LIKE UPPER($literal)" : "$this->column {$this->not}LIKE $literal";
    }
}
