<?php

function attempt(callable $action): void
{
    try {
        echo json_encode($action()), "\n";
    } catch (Throwable $error) {
        echo get_class($error), ': ', $error->getMessage(), "\n";
    }
}

function numbers(int $last): Generator
{
    echo "started\n";
    for ($number = 1; $number <= $last; $number++) {
        yield $number;
    }

    return 'done';
}

$lazy = numbers(2);
echo "made\n";
foreach ($lazy as $key => $number) {
    echo "$key => $number\n";
}
attempt(fn() => [$lazy->getReturn(), $lazy->valid(), $lazy->current(), $lazy->key()]);
attempt(function () use ($lazy) { foreach ($lazy as $number) {} });
attempt(fn() => numbers(1)->getReturn());
try {
    numbers('many');
} catch (TypeError) {
    echo "refused at the call\n";
}
attempt(fn() => [[...numbers(2), 9], max(...numbers(3)), iterator_count(numbers(4))]);

function keys(): iterable
{
    yield 'a' => 1;
    yield 2;
    yield 10 => 3;
    yield;
    yield 'a' => 5;
}

attempt(fn() => [iterator_to_array(keys()), iterator_to_array(keys(), false)]);

function total()
{
    $sum = 0;
    while (true) {
        try {
            $sum = $sum + (yield $sum);
        } catch (RangeException $error) {
            $sum = -1;
        }
    }
}

$total = total();
attempt(fn() => [$total->send(5), $total->send(2), $total->throw(new RangeException()), $total->key()]);
attempt(fn() => $total->rewind());
attempt(fn() => $total->throw(new LogicException('passes through')));
attempt(fn() => [$total->valid(), $total->send(1)]);

function outer()
{
    $inner = yield from numbers(2);
    yield from ['x' => $inner];
    yield from new ArrayIterator([7]);
    try {
        yield from total();
    } catch (LogicException $error) {
        yield 'caught';
    }
}

$outer = outer();
for ($pass = 0; $pass < 4; $pass++, $outer->next()) {
    echo $outer->key(), ' => ', $outer->current(), "\n";
}
attempt(fn() => [$outer->send(3), $outer->throw(new LogicException()), $outer->key()]);

function guarded()
{
    try {
        yield 1;
        throw new DomainException('inside');
    } finally {
        echo "finally\n";
    }
}

attempt(fn() => iterator_to_array(guarded()));

class Shelf implements IteratorAggregate
{
    public function __construct(private array $items) {}

    public function getIterator(): Generator
    {
        foreach ($this->items as $item) {
            $item instanceof self ? yield from $item : yield $item;
        }
    }
}

attempt(fn() => iterator_to_array(new Shelf([1, new Shelf([2, new Shelf([]), 3]), 4]), false));
$factor = 3;
attempt(fn() => iterator_to_array((fn($value) => yield $value * $factor)(2)));

$itself = (function () use (&$itself) { yield $itself->next(); })();
attempt(fn() => $itself->current());

function append(array &$list, $item) { $list[] = $item; }
$collect = (function () { $list = []; append($list, yield); append($list, yield); return $list; })();
attempt(fn() => [$collect->send('a'), array_map(fn() => $collect->send('b'), [1]), $collect->getReturn()]);

class Countdown implements Iterator
{
    public function __construct(private int $left) {}
    public function rewind(): void { echo 'rewind '; }
    public function valid(): bool { echo 'valid '; return $this->left > 0; }
    public function current(): mixed { echo 'current '; return $this->left; }
    public function key(): mixed { echo 'key '; return [$this->left]; }
    public function next(): void { echo 'next '; $this->left--; }
}

foreach (new Countdown(2) as $key => $left) {
    echo json_encode($key), "\n";
}
foreach (new Countdown(1) as $left) {
    echo "$left\n";
}
echo json_encode(array_change_key_case(['a' => 1, 2, 'B' => 3], CASE_UPPER)), "\n";
