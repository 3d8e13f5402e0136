<?php
// What foreach can go through besides arrays.

interface Traversable {}
interface Iterator extends Traversable {}
interface IteratorAggregate extends Traversable {}

class ArrayIterator implements Iterator, Countable
{
    private $keys;
    private $position = 0;

    public function __construct(private $storage = []) { $this->keys = array_keys($storage); }
    public function count() { return count($this->storage); }
    public function getArrayCopy() { return $this->storage; }
    public function rewind() { $this->position = 0; }
    public function valid() { return isset($this->keys[$this->position]); }
    public function key() { return $this->keys[$this->position] ?? null; }
    public function current() { return $this->valid() ? $this->storage[$this->key()] : null; }
    public function next() { $this->position++; }
}

class Generator implements Iterator
{
    // PHP runs a generator's `finally` when it frees the generator. Nothing is freed here, so those that owe one are counted.
    public static $unfinished = 0;

    private $state = 'new';
    private $hasAdvanced = false;
    private $isGuarded = false;
    private $key;
    private $value;
    private $nextKey = 0;
    private $result;
    // The generator that `yield from` is going through.
    private $inner;

    public function __construct(private $frame) {}
    public function valid() { $this->start(); return $this->state === 'paused' || $this->state === 'running'; }
    public function key() { $this->start(); return $this->key; }
    public function current() { $this->start(); return $this->value; }
    public function next() { $this->send(null); }
    public function send($value) { return $this->valid() ? $this->advance($value, null) : null; }
    public function throw(Throwable $exception) { return $this->valid() ? $this->advance(null, $exception) : throw $exception; }
    public function getReturn() { $this->start(); return $this->state === 'returned' ? $this->result : throw new Exception("Cannot get return value of a generator that hasn't returned"); }
    private function start() { $this->state === 'new' && $this->run(null, null); }
    private function advance($sent, $error) { $this->hasAdvanced = true; $this->run($sent, $error); return $this->value; }

    public function rewind()
    {
        if ($this->state === 'returned' || $this->state === 'failed') {
            throw new Exception('Cannot traverse an already closed generator');
        }
        $this->hasAdvanced ? throw new Exception('Cannot rewind a generator that was already run') : $this->start();
    }

    private function run($sent, $error)
    {
        $this->state === 'running' && throw new Error('Cannot resume an already running generator');
        $this->state = 'running';
        try {
            $this->state = $this->runToPause($sent, $error);
        } finally {
            if ($this->state !== 'paused') {
                [$this->state, $this->key, $this->value] = [$this->state === 'running' ? 'failed' : $this->state, null, null];
            }
        }
    }

    private function runToPause($sent, $error)
    {
        for ($isFresh = false;; $isFresh = true) {
            try {
                if ($this->inner && $this->delegate($isFresh, $sent, $error)) {
                    return 'paused';
                }
                $this->inner && [$sent, $error] = [$this->inner->getReturn(), null];
            } catch (Throwable $error) {
                // It goes on at the `yield from`.
            }
            $this->inner = null;
            $this->isGuarded && self::$unfinished--;
            $this->isGuarded = false;
            $yielded = __resume($this->frame, $sent, $error);
            if (!__is_suspended($this->frame)) {
                $this->result = $yielded;

                return 'returned';
            }
            if ($this->isGuarded = $yielded[1]) {
                self::$unfinished++;
                __await_end();
            }
            if ($yielded[0] === 'item') {
                return $this->pause($yielded);
            }
            $this->inner = $yielded[2] instanceof Generator ? $yielded[2] : __each($yielded[2]);
        }
    }

    // Whether the inner generator has paused again.
    private function delegate($isFresh, $sent, $error)
    {
        $isFresh || ($error ? $this->inner->throw($error) : $this->inner->send($sent));
        [$this->key, $this->value] = [$this->inner->key(), $this->inner->current()];

        return $this->inner->valid();
    }

    private function pause($yielded)
    {
        $hasKey = array_key_exists(3, $yielded);
        $this->key = $hasKey ? $yielded[2] : $this->nextKey;
        $this->value = $yielded[$hasKey ? 3 : 2] ?? null;
        is_int($this->key) && $this->key >= $this->nextKey && $this->nextKey = $this->key + 1;

        return 'paused';
    }
}

function __generator($frame) { return new Generator($frame); }
function iterator_count($iterator) { return count(iterator_to_array($iterator, false)); }

function __each($items)
{
    foreach (is_iterable($items) ? $items : throw new Error('Can use "yield from" only with arrays and Traversables') as $key => $value) {
        yield $key => $value;
    }
}

// One pass of a foreach: its item in an array, or an empty array at the end.
function __advance($iterator, $isFirst)
{
    $isFirst ? $iterator->rewind() : $iterator->next();

    return $iterator->valid() ? [$iterator->current()] : [];
}

function __unpacked($items)
{
    $array = [];
    foreach ($items as $key => $value) {
        is_int($key) ? $array[] = $value : $array[$key] = $value;
    }

    return $array;
}

function iterator_to_array($iterator, $preserve_keys = true)
{
    $array = [];
    foreach ($iterator as $key => $value) {
        $preserve_keys ? $array[$key] = $value : $array[] = $value;
    }

    return $array;
}
