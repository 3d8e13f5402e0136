<?php
// Functions on strings, numbers and types.

function strval($value) { return (string)$value; }
function floatval($value) { return (float)$value; }
function boolval($value) { return (bool)$value; }
function is_scalar($value) { return $value !== null && !is_array($value) && !is_object($value); }
function is_iterable($value) { return is_array($value) || $value instanceof Traversable; }
function is_countable($value) { return is_array($value) || $value instanceof Countable; }
function is_subclass_of(object $object, $class) { return is_a($object, $class) && strcasecmp(get_class($object), $class) !== 0; }
function get_class(object $object) { return get_debug_type($object); }
function get_object_vars(object $object) { return (array)$object; }
function property_exists($object, $property) { return array_key_exists($property, (array)$object); }

function gettype($value)
{
    $names = ['null' => 'NULL', 'bool' => 'boolean', 'int' => 'integer', 'float' => 'double'];

    return is_object($value) ? 'object' : $names[get_debug_type($value)] ?? get_debug_type($value);
}

function abs(int|float $num) { return $num < 0 ? -$num : $num + 0; }
function pow($num, $exponent) { return $num ** $exponent; }
function is_nan(float $num) { return $num !== $num; }

function intdiv(int $num1, int $num2)
{
    if ($num2 === 0) {
        throw new DivisionByZeroError('Division by zero');
    }

    return ($num1 - $num1 % $num2) / $num2;
}

function random_int($min, $max) { static $drawn = 0; return $min + __random($drawn++) % ($max - $min + 1); }
function mt_rand($min = 0, $max = 2147483647) { return random_int($min, $max); }
function rand($min = 0, $max = 2147483647) { return random_int($min, $max); }
function uniqid($prefix = '') { return sprintf('%s%013x', $prefix, random_int(0, 2 ** 52 - 1)); }

function join($separator, $array = null) { return implode($separator, $array); }
function vsprintf($format, array $values) { return sprintf($format, ...array_map('strval', array_values($values))); }
function printf($format, ...$values) { echo $text = vsprintf($format, $values); return strlen($text); }
function ucfirst($string) { return strtoupper(mb_substr($string, 0, 1)) . mb_substr($string, 1); }
function lcfirst($string) { return strtolower(mb_substr($string, 0, 1)) . mb_substr($string, 1); }
function ucwords($string) { return implode(' ', array_map('ucfirst', explode(' ', $string))); }
function strrev($string) { return implode(array_reverse(str_split($string))); }
function strcasecmp($string1, $string2) { return strcmp(strtolower($string1), strtolower($string2)); }
function stripos($haystack, $needle, $offset = 0) { return strpos(strtolower($haystack), strtolower($needle), $offset); }
function mb_stripos($haystack, $needle) { return mb_strpos(mb_strtolower($haystack), mb_strtolower($needle)); }
function substr_count($haystack, $needle) { return count(explode($needle, $haystack)) - 1; }
function ctype_digit($text) { return is_string($text) && $text !== '' && trim($text, '0123456789') === ''; }
function addslashes($string) { return __replace('"', '\\"', __replace("'", "\\'", __replace('\\', '\\\\', $string))); }

function htmlspecialchars($string)
{
    return str_replace(['&', '<', '>', '"', "'"], ['&amp;', '&lt;', '&gt;', '&quot;', '&#039;'], $string);
}

function implode($separator, $array = null)
{
    [$separator, $array] = is_array($separator) ? [$array, $separator] : [$separator, $array];

    if (!is_array($array)) {
        throw new TypeError('implode(): Argument #2 ($array) must be of type ?array, ' . get_debug_type($array) . ' given');
    }

    return __implode($separator, array_map('strval', $array));
}

function mb_strpos($haystack, $needle, $offset = 0)
{
    $at = strpos($haystack, $needle, strlen(mb_substr($haystack, 0, $offset)));

    return $at === false ? false : mb_strlen(substr($haystack, 0, $at));
}

function strstr($haystack, $needle, $before_needle = false)
{
    $at = strpos($haystack, $needle);

    return $at === false ? false : ($before_needle ? substr($haystack, 0, $at) : substr($haystack, $at));
}

function str_replace($search, $replace, $subject)
{
    if (is_array($subject)) {
        return array_map(fn($each) => str_replace($search, $replace, $each), $subject);
    }
    foreach (array_values((array)$search) as $at => $old) {
        $subject = __replace($old, is_array($replace) ? array_values($replace)[$at] ?? '' : $replace, $subject);
    }

    return $subject;
}

function strtr($string, $from, $to = null)
{
    $pairs = $to === null ? $from : array_combine(str_split($from), str_split($to));
    uksort($pairs, fn($left, $right) => strlen($right) <=> strlen($left));
    for ($text = ''; $string !== ''; $string = substr($string, strlen($old))) {
        foreach ($pairs as $old => $new) {
            if ($old !== '' && str_starts_with($string, $old)) {
                $text .= $new;
                continue 2;
            }
        }
        $text .= $old = mb_substr($string, 0, 1);
    }

    return $text;
}

function str_split($string, $length = 1)
{
    for ($parts = [], $at = 0; $at < strlen($string); $at += $length) {
        $parts[] = substr($string, $at, $length);
    }

    return $parts;
}

function str_pad($string, $length, $pad_string = ' ', $pad_type = STR_PAD_RIGHT)
{
    $missing = max(0, $length - strlen($string));
    $left = [$missing, 0, intdiv($missing, 2)][$pad_type];
    $padding = str_repeat($pad_string, $missing);

    return substr($padding, 0, $left) . $string . substr($padding, 0, $missing - $left);
}

function bin2hex($string) { return implode(array_map(fn($byte) => sprintf('%02x', ord($byte)), str_split($string))); }
// A string is UTF-8, so these bytes are all ASCII.
function random_bytes($length) { return implode(array_map(fn() => chr(random_int(0, 127)), range(1, $length))); }
function nl2br($string) { return str_replace("\n", "<br />\n", $string); }
function strip_tags($string) { return preg_replace('/<[^>]*>/', '', $string); }

function filter_var($value, $filter)
{
    return $filter === FILTER_VALIDATE_INT && is_scalar($value) && (string)(int)$value === trim($value) ? (int)$value : false;
}

function http_build_query($data) { return implode('&', __query_pairs($data, null)); }

function __query_pairs($data, $outer)
{
    $pairs = [];
    foreach ($data as $key => $value) {
        $name = $outer === null ? $key : "{$outer}[$key]";
        $own = $value === null || is_array($value) ? [] : [urlencode($name) . '=' . urlencode($value === false ? '0' : $value)];
        $pairs = [...$pairs, ...(is_array($value) ? __query_pairs($value, $name) : $own)];
    }

    return $pairs;
}
