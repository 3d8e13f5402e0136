<?php
const LIMIT = 3;
$calls = 0;

function count_call() { global $calls; static $own = 10; $calls++; return ++$own; }
function append(array &$list, int|string $item = LIMIT * 2, ...$more): int { array_push($list, $item, ...$more); return count($list); }
function balance(): int { return '42'; }
function total(float $sum, ?string $note = null) { var_dump($sum, $note); }
function counter() { $n = 0; return [function () use (&$n) { return ++$n; }, function () use (&$n) { return $n; }]; }

count_call();
echo count_call(), " $calls {$GLOBALS['calls']}\n";
$data = ['list' => []];
echo append($data['list']), append($data['list'], 'a', 'b'), json_encode($data), "\n";
total('5', 7);
total(note: 'named', sum: 1);
[$next, $peek] = counter();
$next();
$next();
$rate = 2;
$byValue = function ($n) use ($rate) { return $n * $rate; };
$arrow = fn($n) => fn($m) => $n * $m * $rate;
$rate = 100;
$factorial = function ($n) use (&$factorial) { return $n < 2 ? 1 : $n * $factorial($n - 1); };
echo $peek(), ' ', $byValue(3), ' ', $arrow(2)(3), ' ', $factorial(10), "\n";

trait Named { public function name() { return static::class . '#' . $this->id; } }
abstract class Model
{
    use Named;
    const TABLE = 'none';
    protected static array $made = [];
    public array $tags = [self::TABLE];
    public function __construct(public int $id) { static::$made[] = $id; }
    public static function create($id) { return new static($id); }
    public static function made() { return count(self::$made); }
    public function table() { return self::TABLE . '/' . static::TABLE; }
    public function later() { return fn() => $this->id; }
    public function __toString() { return 'model ' . $this->name(); }
}
final class Order extends Model
{
    const TABLE = 'orders';
    public function table() { return '[' . parent::table() . ']'; }
    public function __invoke($n) { return $this->id + $n; }
}
$order = Order::create('7');
$same = $order;
$copy = clone $order;
$same->id++;
$copy->tags[] = 'copy';
echo $order, ' ', "$copy", ' ', $order->table(), ' ', Order::made(), ' ', $order->later()(), ' ', $order(1), "\n";
echo json_encode([$order, $copy]), ' ', call_user_func([$order, 'name']), ' ', call_user_func('Order::made'), "\n";
$anonymous = new class(1) extends Model { public $next = null; };
var_dump($anonymous instanceof Model, $anonymous->next?->next->id, isset($anonymous->id, $anonymous->next), method_exists($order, 'NAME'));
$i = 0;
do { echo $i; } while (++$i < LIMIT);
echo "\n";
