<?php
var_dump(7 / 2, 6 / 2, -7 % 3, 2 ** 10, 2 ** -1, 2 ** 63, PHP_INT_MAX + 1, '5' + '1.5', '3 apples' * 2, null + true, -'4', 6 & 3 | 8, 1 << 4);
var_dump((int)'12abc', (int)'1e3', (int)-2.9, (float)'.5', (string)false, (array)'a', is_numeric('1e'), is_numeric(' 1'));
foreach ([0.1 + 0.2, 1 / 3, 100.0, 1e14, 1e15, 123456789012345678.0, 0.0001, 0.00001234, -0.0, -1.5e-7] as $float) {
    echo $float, ' ';
    var_dump($float);
}
var_dump(round(2.5), round(-2.5), round(1.005, 2), round(1250, -2), floor(-1.5), ceil(1.2), abs(-3), abs('-1.5'), intdiv(-7, 2), sqrt(16));
echo number_format(1234567.891), ' ', number_format(-1234.5, 2, ',', ' '), ' ', number_format(-0.001, 1), "\n";
printf("[%5d] [%-5s] [%05.1f] [%'*6s] [%+d] [%x] [%2\$s] [%.2s] 100%% [%05d]\n", 42, 'ab', 2.25, 'r', 3, 255, 'xyz', -42);

$order = ['id' => 7, 'items' => ['desk']];
$user = (object)['name' => 'Анна'];
echo "Order $order[id] of $user->name: {$order['items'][0]}\t\$5 \u{2713}\n";
echo <<<SQL
    SELECT *
      FROM t WHERE ID = {$order['id']}\n
    SQL;
var_dump(strlen('стол'), mb_strlen('стол'), mb_substr('стол', -2), substr('chair', 1, -1), substr('a', 5), strpos('abcabc', 'c', 3), strpos('a', 'b'), 'abc'[-1]);
var_dump(mb_strpos('стол', 'о'), mb_strtoupper('ё'), ucfirst('desk'), trim(" a\n"), rtrim('a,,', ','), str_pad('7', 4, '0', STR_PAD_LEFT), strrev('abc'));
var_dump(str_replace(['a', 'b'], ['b', 'c'], 'ab'), strtr('ab', ['a' => 'b', 'b' => 'c']), explode(',', 'a,b,c', 2), explode(',', 'a,b', -1), implode([1, 2.0, true]));
var_dump(addslashes("it's"), htmlspecialchars('<a "b">'), gettype(1.0), date('Y-m-d H:i:s', 86400 * 365 + 61), ctype_digit('12'), strstr('a@b', '@', true));
$n = 5;
echo $n++ + ++$n, ' ', $n--, ' ', $n, ' ', $unset ?? 'unset', "\n";
