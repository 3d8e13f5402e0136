<?php
namespace Shop;

use RuntimeException;

interface Retryable {}
class Busy extends RuntimeException implements Retryable
{
    protected $message = 'busy';
}
class Refused extends \LogicException
{
    public function __construct(public int $order, ?\Throwable $cause = null)
    {
        parent::__construct("order $order refused", 7, $cause);
    }
}

function attempt(callable $work): void
{
    try {
        $work();
        echo "no error\n";
    } catch (Retryable | \DomainException $e) {
        echo 'retry: ', $e->getMessage(), "\n";
    } catch (Exception $e) {
        echo "never: this is Shop\\Exception\n";
    } catch (\Exception $e) {
        echo get_class($e), ' ', $e->getCode(), ' line ', $e->getLine(), ': ', $e->getMessage(), "\n";
        echo '  after ', $e->getPrevious()?->getMessage() ?? 'nothing', "\n";
    } catch (\Error $e) {
        echo get_class($e), ': ', explode(', called', $e->getMessage())[0], "\n";
    }
}

attempt(fn() => throw new Busy());
attempt(fn() => throw new Refused(5, new Busy('locked')));
attempt(fn() => throw new RuntimeException('named', previous: new Busy('cause')));
attempt(fn() => 1 % 0);
attempt(fn() => 1 / 0);
attempt(fn() => intdiv(1, 0));
attempt(fn() => 'a' . [] * 2);
attempt(fn() => count(null));
attempt(fn() => new Missing());
attempt(function () { $nothing = null; $nothing->commit(); });
attempt(function () { $nothing = null; $nothing->level = 1; });
attempt(function () { $number = 1; $number[] = 1; });
attempt(fn() => 'text: ' . new \stdClass());
attempt(fn() => (new Busy())['key']);
attempt(function () { throw 'text'; });
attempt(function () { $e = new Refused(1); $e->order = 'many'; });
attempt(fn() => new Refused('many'));
attempt(fn() => new Refused('12'));

try {
    try {
        throw new Busy('first');
    } catch (Busy $e) {
        throw new RuntimeException('from the handler');
    } catch (RuntimeException $e) {
        echo "never: a sibling does not catch it\n";
    }
} catch (RuntimeException $e) {
    var_dump($e->getMessage(), $e->getPrevious());
}

try {
    try {
        throw $original = new Busy();
    } catch (\Throwable $e) {
        throw $e;
    }
} catch (Busy) {
    var_dump($e === $original, $e instanceof \Stringable, $e instanceof Exception);
}

echo "last\n";
throw new Busy('uncaught');
echo "never\n";
