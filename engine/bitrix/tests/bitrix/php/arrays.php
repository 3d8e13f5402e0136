<?php
function show(...$values) { echo implode(' ', array_map('json_encode', $values)), "\n"; }

$a = [5 => 'a', 'b', '7' => 'c', '07' => 'd', true => 'e', null => 'f', 2.9 => 'g'];
$a[] = 'h';
unset($a[8]);
$a[] = 'i';
show($a, count($a), isset($a['5'], $a[1]), empty($a['x']['y']), $a['x']['y'] ?? 'none');

$b = $a = ['rows' => [1]];
$b['rows'][] = 2;
$b['new']['deep'] ??= 3;
$b['new']['deep'] += 4;
show($a, $b, [1, 2] + [5, 6, 7], [...[1, 2], ...['k' => 3], ...[4]]);

[$x, [, $y]] = [1, [2, 3]];
['id' => $id] = ['id' => 9];
[$x, $y] = [$y, $x];
show($x, $y, $id, compact('x', 'y'));

$list = [1, 2, 3];
foreach ($list as $key => $value) { $list[] = $value * 10; }
foreach ($list as &$item) { if ($item === 2) continue; $item++; }
unset($item);
show($list, array_pop($list), array_shift($list), array_push($list, 8, 9), array_unshift($list, 0), $list);
show(array_splice($list, 1, 2, ['x']), $list, array_slice($list, -2), array_slice(['a' => 1, 5 => 2, 3], 1, 1));

$rows = [['ID' => 3, 'SUM' => 10], ['ID' => 1, 'SUM' => 30], ['ID' => 2, 'SUM' => 10]];
usort($rows, fn($l, $r) => $l['SUM'] <=> $r['SUM']);
show(array_column($rows, 'ID'), array_column($rows, 'SUM', 'ID'), array_sum(array_column($rows, 'SUM')));
$box = new stdClass();
$box->items = ['b' => 2, 'c' => 1, 'a' => 3];
ksort($box->items); show($box->items);
arsort($box->items); show($box->items);
sort($box->items); show($box);

show(array_filter([0, 1, '', 'a', null]), array_filter(['a' => 1, 'b' => 2], fn($k) => $k > 'a', ARRAY_FILTER_USE_KEY));
show(array_map(fn($l, $r) => $l . $r, [1, 2], ['a']), array_reduce([1, 2, 3], fn($sum, $n) => $sum * $n, 1));
show(array_merge([1], ['a' => 1, 5 => 2], ['a' => 3]), array_unique([1, '1', 2, 1.0]), array_flip(['a', 'b']));
show(array_diff([1, 2, 3], ['2']), array_intersect([1, 2, 3], [3, 1]), array_diff_key(['a' => 1, 'b' => 2], ['a' => 0]));
show(array_chunk(range(1, 5), 2), range(10, 0, 5), range('a', 'c'), array_combine(['a', 'b'], [1, 2]), array_fill(2, 2, 0));
show(in_array('1', [1]), in_array('1', [1], true), array_search(2, ['a' => 2]), array_keys([1, 2, '1'], 1), array_reverse(['x' => 1, 2, 3]));
show(max(1, '5', 3), min([4, 2]), end($list), reset($list), array_key_last([]), array_is_list([1 => 1]), array_count_values(['a', 'a']));
print_r(['a' => [1, true, null], 2.5]);
var_dump(['a' => [1.0, 'я'], false]);
var_export([1, 'k' => ["it's", 1.0, null]]);
echo "\n", json_encode(['a' => [], 'b' => [1, 'я/"']], JSON_PRETTY_PRINT), "\n";
show(json_decode('{"a":{"1":[1.5,null]}}', true), json_decode('{"a":1}')->a, json_decode('{'));
