<?php
// Values as text: print_r, var_dump, var_export and JSON.

function print_r($value, $return = false)
{
    $text = __readable($value, '');
    echo $return ? '' : $text;

    return $return ? $text : true;
}

function __readable($value, $indent)
{
    if (!is_array($value) && !is_object($value)) {
        return (string)$value;
    }
    $text = (is_array($value) ? 'Array' : get_class($value) . ' Object') . "\n$indent(\n";
    foreach ((array)$value as $key => $item) {
        $text .= "$indent    [$key] => " . __readable($item, "$indent        ") . "\n";
    }

    return "$text$indent)\n";
}

function var_dump(...$values)
{
    foreach ($values as $value) {
        echo __dumped($value, '');
    }
}

function __dumped($value, $indent)
{
    if (!is_array($value) && !is_object($value)) {
        return match (get_debug_type($value)) {
            'null' => "NULL\n",
            'bool' => $value ? "bool(true)\n" : "bool(false)\n",
            'int' => "int($value)\n",
            'float' => 'float(' . __shortest($value) . ")\n",
            'string' => 'string(' . strlen($value) . ") \"$value\"\n",
        };
    }
    $text = is_array($value) ? 'array' : 'object(' . get_class($value) . ')#' . spl_object_id($value) . ' ';
    $text .= '(' . count((array)$value) . ") {\n";
    foreach ((array)$value as $key => $item) {
        $text .= "$indent  [" . (is_int($key) ? $key : "\"$key\"") . "]=>\n$indent  " . __dumped($item, "$indent  ");
    }

    return "$text$indent}\n";
}

function var_export($value, $return = false)
{
    $text = __exported($value, '');
    echo $return ? '' : $text;

    return $return ? $text : null;
}

function __exported($value, $indent)
{
    if (!is_array($value) && !is_object($value)) {
        return match (get_debug_type($value)) {
            'null' => 'NULL',
            'bool' => $value ? 'true' : 'false',
            'int' => "$value",
            'float' => __shortest($value) . (trim(__shortest($value), '-0123456789') === '' ? '.0' : ''),
            'string' => "'" . str_replace(['\\', "'"], ['\\\\', "\\'"], $value) . "'",
        };
    }
    $text = "array (\n";
    foreach ((array)$value as $key => $item) {
        $break = is_array($item) ? "\n$indent  " : '';
        $text .= "$indent  " . __exported($key, '') . " => $break" . __exported($item, "$indent  ") . ",\n";
    }

    return "$text$indent)";
}

function json_encode($value, $flags = 0) { return __json($value, $flags, $flags & JSON_PRETTY_PRINT ? "\n" : ''); }

function __json($value, $flags, $break)
{
    $value = $value instanceof JsonSerializable ? $value->jsonSerialize() : ($value instanceof BackedEnum ? $value->value : $value);
    if (!is_array($value) && !is_object($value)) {
        $isBare = is_float($value) && !($flags & JSON_PRESERVE_ZERO_FRACTION);

        return is_string($value) ? __json_string($value, $flags) : strtolower($isBare ? __shortest($value) : __exported($value, ''));
    }
    $isList = is_array($value) && array_is_list($value);
    $inner = $break === '' ? '' : "$break    ";
    $items = [];
    // An exception has no public properties.
    foreach ($value instanceof Throwable ? [] : (array)$value as $key => $item) {
        $name = $isList ? '' : __json_string($key, $flags) . ($break === '' ? ':' : ': ');
        $items[] = $inner . $name . __json($item, $flags, $inner);
    }

    return ($isList ? '[' : '{') . implode(',', $items) . ($items ? $break : '') . ($isList ? ']' : '}');
}

function json_decode($json, $associative = false, $depth = 512, $flags = 0)
{
    $decoded = __json_decode($json, $associative);
    __Json::$error = $decoded ? JSON_ERROR_NONE : 4;
    if (!$decoded && $flags & JSON_THROW_ON_ERROR) {
        throw new JsonException('Syntax error', 4);
    }

    return $decoded[0] ?? null;
}

class __Json
{
    public static $error = 0;
}

function json_last_error() { return __Json::$error; }
function json_last_error_msg() { return __Json::$error ? 'Syntax error' : 'No error'; }
