<?php
$values = [null, true, false, 0, 1, -1, 0.0, 1.5, '', '0', '1', '01', '1.0', ' 1', '1 ', '1e0', 'a', 'B', '1a', [], [0], [1, 2], ['a' => 1], ['b' => 1]];
foreach ($values as $left) {
    echo str_pad(json_encode($left), 8), $left ? 'T ' : 'F ';
    foreach ($values as $right) {
        echo (int)($left == $right), (int)($left === $right), (int)($left < $right), (int)($left >= $right), ($left <=> $right) + 1, ' ';
    }
    echo "\n";
}
var_dump(NAN == NAN, [1, 2] == [1 => 2, 0 => 1], [1, 2] === [1 => 2, 0 => 1], 0.1 + 0.2 == 0.3);

class Money { public function __construct(public $sum) {} }
$five = new Money(5);
var_dump($five == new Money('5'), $five === new Money(5), $five < new Money(6), $five == true, (bool)new Money(0));

foreach (['1', 0, 'x', null] as $subject) {
    switch ($subject) {
        case 1: echo 'one ';
        case 'y': echo "falls through\n"; break;
        default: echo "default\n"; continue 2;
        case false: echo "false\n";
    }
    echo match ($subject) { 1 => 'int', '1', 0 => 'exact', default => 'other' }, "\n";
}
var_dump(0 ?: 'elvis', 0 ?? 'coalesce', true xor true, 'a' && 0);
