<?php
// Patterns, dates, encodings and the rarer array functions.

var_dump(preg_match('/\((?<code>1213|1205)\)/', 'Mysql query error: (1213) Deadlock', $found), $found);
var_dump(preg_match('~deadlock~i', 'No such table', $found), $found);
echo preg_replace('/(\w+)@(\w+)/', '$2 at ${1}', 'anna@shop, boris@shop'), "\n";
echo preg_replace_callback('/\d+/', fn($number) => $number[0] * 2, 'заказ 4 из 15'), preg_quote('a.b/c', '/'), "\n";
echo md5('заказ'), ' ', bin2hex('ab'), ' ', urlencode('я b&~'), ' ', rawurlencode('a b~'), "\n";
echo http_build_query(['id' => 1, 'lines' => [['n' => 2]], 'none' => null, 'flag' => false]), "\n";
echo date('Y-m-d H:i', strtotime('+2 hours', strtotime('2025-03-01 23:00:00'))), "\n";
echo (new DateTimeImmutable('2024-02-28'))->modify('+1 day')->format('d.m.Y'), "\n";
echo json_encode([1.0, 0.5]), json_encode(1.0, JSON_PRESERVE_ZERO_FRACTION), json_decode('{'), json_last_error(), "\n";
echo json_encode([array_unique([[1], [1], [2]], SORT_REGULAR), array_pad([1], -3, 0), array_diff_assoc([1, 2], [1, 3])]), "\n";
$codes = ['10a', '9a'];
sort($codes, SORT_NUMERIC);
var_dump($codes, intval('ff', 16), filter_var('12', FILTER_VALIDATE_INT), filter_var('1.5', FILTER_VALIDATE_INT));
var_dump(is_subclass_of(new RuntimeException(), 'Exception'), get_parent_class(new RuntimeException()), is_countable([]));
