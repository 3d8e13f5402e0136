<?php
// Functions on arrays and callables.

function count($value)
{
    if (is_array($value)) {
        return __count($value);
    }
    if ($value instanceof Countable) {
        return $value->count();
    }
    throw new TypeError('count(): Argument #1 ($value) must be of type Countable|array, ' . get_debug_type($value) . ' given');
}

function sizeof($value) { return count($value); }
function array_is_list(array $array) { return $array === array_values($array); }
function array_values(array $array) { $list = []; foreach ($array as $value) { $list[] = $value; } return $list; }
function array_flip(array $array) { $keys = []; foreach ($array as $key => $value) { $keys[$value] = $key; } return $keys; }
function array_sum(array $array) { $sum = 0; foreach ($array as $value) { $sum += is_numeric($value) ? $value : (int)$value; } return $sum; }
function array_product(array $array) { $product = 1; foreach ($array as $value) { $product *= $value; } return $product; }
function array_fill_keys(array $keys, $value) { $array = []; foreach ($keys as $key) { $array[$key] = $value; } return $array; }
function array_fill($start, $count, $value) { return array_fill_keys($count ? range($start, $start + $count - 1) : [], $value); }
function in_array($needle, array $haystack, $strict = false) { return array_search($needle, $haystack, $strict) !== false; }
function reset($array) { return $array ? $array[array_key_first($array)] : false; }
function end($array) { return $array ? $array[array_key_last($array)] : false; }
function array_push(array &$array, ...$values) { foreach ($values as $value) { $array[] = $value; } return count($array); }
function array_unshift(array &$array, ...$values) { $array = [...$values, ...$array]; return count($array); }
function array_intersect_key(array $array, array $other) { return array_diff_key($array, array_diff_key($array, $other)); }
function array_intersect(array $array, array $other) { return array_diff_key($array, array_diff($array, $other)); }
function call_user_func($callback, ...$arguments) { return $callback(...$arguments); }
function call_user_func_array($callback, array $arguments) { return $callback(...$arguments); }
function current($array) { return reset($array); }
function array_pad(array $array, $length, $value) { $pad = array_fill(0, max(0, abs($length) - count($array)), $value); return $length < 0 ? [...$pad, ...$array] : [...$array, ...$pad]; }
function array_diff_assoc(array $array, array $other) { return array_filter($array, fn($value, $key) => !array_key_exists($key, $other) || "$value" !== "$other[$key]", ARRAY_FILTER_USE_BOTH); }

function array_change_key_case(array $array, $case = CASE_LOWER)
{
    return array_combine(array_map($case ? 'strtoupper' : 'strtolower', array_keys($array)), $array);
}

function array_merge(...$arrays)
{
    $all = [];
    foreach ($arrays as $at => $array) {
        is_array($array) || throw new TypeError('array_merge(): Argument #' . ($at + 1) . ' must be of type array, ' . get_debug_type($array) . ' given');
        foreach ($array as $key => $value) {
            is_int($key) ? $all[] = $value : $all[$key] = $value;
        }
    }

    return $all;
}

function is_callable($value)
{
    return match (true) {
        is_string($value) => str_contains($value, '::') ? is_callable(explode('::', $value)) : function_exists($value),
        is_array($value) => isset($value[0], $value[1]) && method_exists($value[0], $value[1]),
        default => $value instanceof Closure || is_object($value) && method_exists($value, '__invoke'),
    };
}

function array_keys(array $array, ...$wanted)
{
    $keys = [];
    foreach ($array as $key => $value) {
        if (!$wanted || in_array($value, [$wanted[0]], $wanted[1] ?? false)) {
            $keys[] = $key;
        }
    }

    return $keys;
}

function array_search($needle, array $haystack, $strict = false)
{
    foreach ($haystack as $key => $value) {
        if ($strict ? $value === $needle : $value == $needle) {
            return $key;
        }
    }

    return false;
}

function array_pop(array &$array)
{
    $last = $array ? end($array) : null;
    $array = __without_last($array);

    return $last;
}

function array_shift(array &$array)
{
    $first = $array ? reset($array) : null;
    $array = array_slice($array, 1);

    return $first;
}

function array_slice(array $array, $offset, $length = null, $preserve_keys = false)
{
    $start = $offset < 0 ? max(0, count($array) + $offset) : $offset;
    $end = $length === null ? count($array) : ($length < 0 ? count($array) : $start) + $length;
    $slice = [];
    $at = 0;
    foreach ($array as $key => $value) {
        if ($at >= $start && $at < $end) {
            $slice[$key] = $value;
        }
        $at++;
    }

    return $preserve_keys ? $slice : [...$slice];
}

function array_splice(array &$array, $offset, $length = null, $replacement = [])
{
    $removed = array_slice($array, $offset, $length);
    $head = array_slice($array, 0, $offset);
    $array = [...$head, ...array_values((array)$replacement), ...array_slice($array, count($head) + count($removed))];

    return $removed;
}

function array_chunk(array $array, $length, $preserve_keys = false)
{
    if ($length < 1) {
        throw new ValueError('array_chunk(): Argument #2 ($length) must be greater than 0');
    }
    $chunks = [];
    $at = 0;
    foreach ($array as $key => $value) {
        $chunks[intdiv($at, $length)][$preserve_keys ? $key : $at % $length] = $value;
        $at++;
    }

    return $chunks;
}

function array_reverse(array $array, $preserve_keys = false)
{
    $keys = array_keys($array);
    $reversed = [];
    for ($at = count($keys) - 1; $at >= 0; $at--) {
        $reversed[$keys[$at]] = $array[$keys[$at]];
    }

    return $preserve_keys ? $reversed : [...$reversed];
}

function array_combine(array $keys, array $values)
{
    if (count($keys) !== count($values)) {
        throw new ValueError('array_combine(): Argument #1 ($keys) and argument #2 ($values) must have the same number of elements');
    }

    return array_column(array_map(null, $keys, $values), 1, 0);
}

function array_replace(array $array, ...$replacements)
{
    foreach ($replacements as $replacement) {
        foreach ($replacement as $key => $value) {
            $array[$key] = $value;
        }
    }

    return $array;
}

function array_column(array $array, $column_key, $index_key = null)
{
    $column = [];
    foreach ($array as $row) {
        $fields = (array)$row;
        if ($column_key !== null && !array_key_exists($column_key, $fields)) {
            continue;
        }
        $value = $column_key === null ? $row : $fields[$column_key];
        if ($index_key !== null && isset($fields[$index_key])) {
            $column[$fields[$index_key]] = $value;
        } else {
            $column[] = $value;
        }
    }

    return $column;
}

function array_map($callback, array $array, ...$arrays)
{
    $mapped = [];
    if (!$arrays) {
        foreach ($array as $key => $value) {
            $mapped[$key] = $callback ? $callback($value) : $value;
        }

        return $mapped;
    }
    $lists = array_map('array_values', [$array, ...$arrays]);
    for ($at = 0, $count = max(array_map('count', $lists)); $at < $count; $at++) {
        $values = array_map(fn($list) => $list[$at] ?? null, $lists);
        $mapped[] = $callback ? $callback(...$values) : $values;
    }

    return $mapped;
}

function array_filter(array $array, $callback = null, $mode = 0)
{
    $kept = [];
    foreach ($array as $key => $value) {
        $arguments = [[$value], [$value, $key], [$key]][$mode];
        if ($callback ? $callback(...$arguments) : $value) {
            $kept[$key] = $value;
        }
    }

    return $kept;
}

function array_reduce(array $array, $callback, $initial = null)
{
    foreach ($array as $value) {
        $initial = $callback($initial, $value);
    }

    return $initial;
}

function array_walk(array &$array, $callback)
{
    foreach ($array as $key => &$value) {
        $callback($value, $key);
    }

    return true;
}

function array_unique(array $array, $flags = SORT_STRING)
{
    if ($flags !== SORT_STRING) {
        return array_filter($array, fn($value, $key) => array_search($value, $array) === $key, ARRAY_FILTER_USE_BOTH);
    }
    $seen = [];

    return array_filter($array, function ($value) use (&$seen) {
        return !isset($seen["$value"]) && $seen["$value"] = true;
    });
}

function array_count_values(array $array)
{
    $counts = [];
    foreach ($array as $value) {
        $counts[$value] = ($counts[$value] ?? 0) + 1;
    }

    return $counts;
}

function array_diff(array $array, ...$arrays)
{
    $others = array_flip(array_map('strval', array_merge(...array_map('array_values', $arrays))));

    return array_filter($array, fn($value) => !isset($others["$value"]));
}

function array_diff_key(array $array, ...$arrays)
{
    $others = array_replace([], ...$arrays);

    return array_filter($array, fn($key) => !array_key_exists($key, $others), ARRAY_FILTER_USE_KEY);
}

function range($start, $end, $step = 1)
{
    if (is_string($start) && !is_numeric($start)) {
        return array_map('chr', range(ord($start), ord($end), $step));
    }
    $step = $end < $start ? -abs($step) : abs($step);
    $values = [];
    for ($at = 0, $last = (int)(($end - $start) / $step); $at <= $last; $at++) {
        $values[] = $start + $at * $step;
    }

    return $values;
}

function max(...$values) { return __extreme($values, 1, 'max'); }
function min(...$values) { return __extreme($values, -1, 'min'); }

function __extreme($values, $sign, $function)
{
    $values = count($values) === 1 ? $values[0] : $values;
    if (!$values) {
        throw new ValueError("$function(): Argument #1 (\$value) must contain at least one element");
    }
    $best = reset($values);
    foreach ($values as $value) {
        $best = ($value <=> $best) === $sign ? $value : $best;
    }

    return $best;
}

// A stable merge sort of the keys; the values follow them.
function __sorted(array $array, $compare)
{
    $keys = array_keys($array);
    $count = count($keys);
    for ($width = 1; $width < $count; $width *= 2) {
        $merged = [];
        for ($start = 0; $start < $count; $start += 2 * $width) {
            $left = $start;
            $right = $middle = $start + $width < $count ? $start + $width : $count;
            $end = $middle + $width < $count ? $middle + $width : $count;
            while ($left < $middle || $right < $end) {
                $takesRight = $left === $middle || $right < $end && (int)$compare($keys[$left], $keys[$right]) > 0;
                $merged[] = $keys[$takesRight ? $right++ : $left++];
            }
        }
        $keys = $merged;
    }

    return array_replace(array_flip($keys), $array);
}

function __order($flags, $sign)
{
    return fn($left, $right) => $sign * match ($flags) {
        SORT_STRING => strcmp($left, $right),
        SORT_NUMERIC => (float)$left <=> (float)$right,
        default => $left <=> $right,
    };
}

function uksort(array &$array, $callback) { $array = __sorted($array, $callback); return true; }
function uasort(array &$array, $callback) { return uksort($array, fn($left, $right) => $callback($array[$left], $array[$right])); }
function usort(array &$array, $callback) { uasort($array, $callback); $array = array_values($array); return true; }
function sort(array &$array, $flags = 0) { return usort($array, __order($flags, 1)); }
function rsort(array &$array, $flags = 0) { return usort($array, __order($flags, -1)); }
function asort(array &$array, $flags = 0) { return uasort($array, __order($flags, 1)); }
function arsort(array &$array, $flags = 0) { return uasort($array, __order($flags, -1)); }
function ksort(array &$array, $flags = 0) { return uksort($array, __order($flags, 1)); }
function krsort(array &$array, $flags = 0) { return uksort($array, __order($flags, -1)); }
