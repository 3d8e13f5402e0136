<?php
// Regular expressions.

function preg_match($pattern, $subject, &$matches = null)
{
    $matches = __matches($pattern, $subject, 1)[0][1] ?? [];

    return $matches ? 1 : 0;
}

function preg_replace_callback(string $pattern, $callback, string $subject, $limit = -1)
{
    [$text, $end] = ['', 0];
    foreach (__matches($pattern, $subject, $limit) as [$start, $groups]) {
        $text .= substr($subject, $end, $start - $end) . $callback($groups);
        $end = $start + strlen($groups[0]);
    }

    return $text . substr($subject, $end);
}

function preg_replace($pattern, $replacement, $subject, $limit = -1)
{
    if (is_array($pattern) || is_array($subject)) {
        __unsupported('preg_replace([…])');
    }
    $expand = fn($groups) => preg_replace_callback('/[$\\\\](\d)|\$\{(\d)\}/', fn($mark) => $groups[end($mark)] ?? '', $replacement);

    return preg_replace_callback($pattern, $expand, "$subject", $limit);
}

function preg_quote($string, $delimiter = null)
{
    $special = str_split('.\\+*?[^]$(){}=!<>|:-#' . $delimiter);

    return strtr($string, array_combine($special, array_map(fn($sign) => "\\$sign", $special)));
}
