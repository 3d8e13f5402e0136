<?php
// Return types, enumerations and what an object answers for itself.

function show($work)
{
    try {
        var_dump($work());
    } catch (Throwable $error) {
        echo get_class($error), ": ", $error->getMessage(), "\n";
    }
}

function whole(): int { return '5'; }
function text(): ?string { return 5; }
function rows(): array { return null; }
function nothing(): void { return; }
function forgotten(): ?int {}
function rescued(): int { try { return 'x'; } catch (TypeError) { return 2; } finally { echo "finally\n"; } }
array_map('show', ['whole', 'text', 'rows', 'nothing', 'forgotten', 'rescued']);

enum Status: string
{
    case Fresh = 'new';
    case Paid = 'paid';

    public function isFinal(): bool { return $this === self::Paid; }
}
show(fn() => [Status::Fresh->value, Status::from('paid')->name, Status::tryFrom('lost'), count(Status::cases())]);
show(fn() => [Status::Paid->isFinal(), Status::from('new') === Status::Fresh, json_encode([Status::Paid])]);

class Bag implements ArrayAccess
{
    private $items = [];

    public function __get($name) { return $this->items[$name] ?? "no $name"; }
    public function __set($name, $value) { $this->items[$name] = $value; }
    public function __call($name, $arguments) { return $name . count($arguments); }
    public static function __callStatic($name, $arguments) { return "static $name"; }
    public function offsetExists($key): bool { return isset($this->items[$key]); }
    public function offsetGet($key): mixed { return $this->items[$key]; }
    public function offsetSet($key, $value): void { $this->items[$key ?? 'last'] = $value; }
    public function offsetUnset($key): void { unset($this->items[$key]); }
    public function __toString() { return 'bag'; }
}
$bag = new Bag();
$bag->a = 1;
$bag->a += 2;
$bag[] = 'pushed';
$holder = (object)['bag' => $bag];
$holder->bag['b'] = 5;
unset($bag['missing']);
show(fn() => [$bag->a, $bag->z, $bag['last'], $bag['b'] ?? 0, $bag['c'] ?? 0, isset($bag['a']), $bag->any(1, 2), Bag::any()]);
show(fn() => [$bag == 'bag', in_array('bag', [$bag]), $bag::class]);

$length = strlen(...);
$get = $bag->offsetGet(...);
show(fn() => [$length('abc'), $get('b'), Closure::fromCallable('strtoupper')('a')]);
show(fn() => (new ErrorException('a', 1, E_WARNING, 'file', 3, new Error('cause')))->getPrevious()->getMessage());
show(fn() => array_merge([1], null));
