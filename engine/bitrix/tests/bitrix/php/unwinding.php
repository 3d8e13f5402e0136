<?php
// Exceptions and finally blocks on the way out of loops, functions and the script.

function show($work)
{
    try {
        var_dump($work());
    } catch (Throwable $error) {
        echo get_class($error), ": ", $error->getMessage(), "\n";
    }
}

show(function () {
    foreach ([1, 2] as $pass) {
        try {
            try {
                continue;
            } finally {
                echo "inner $pass\n";
            }
        } finally {
            echo "outer $pass\n";
        }
    }
});
show(function () { try { throw new Exception('lost'); } finally { return 2; } });
show(function () { $value = 1; try { return $value; } finally { $value = 2; } });
show(function () { try { return 1; } finally { try { throw new Error('inner'); } catch (Error) {} } });
show(function () {
    try {
        throw new Exception('first');
    } finally {
        try {
            throw new Error('second');
        } catch (Error $error) {
            var_dump($error->getPrevious());
        }
    }
});
show(function () {
    for ($attempt = 1; ; $attempt++) {
        try {
            return $attempt < 3 ? throw new RuntimeException("attempt $attempt") : $attempt;
        } catch (LogicException | RuntimeException $error) {
            echo $error->getMessage(), "\n";
        } finally {
            echo "released\n";
        }
    }
});
show(fn() => [0 == 'a', '1' == '01', 100 == '1e2', [] == false, '0.0' == false, '1 ' == 1, null <=> 0, 'a' < 1]);
show(fn() => [[1, 2] == [1 => 2, 0 => 1], [1, 2] === [1 => 2, 0 => 1], ['a' => 1] < ['b' => 1], [0] == [false]]);

register_shutdown_function(function ($word) {
    echo "$word\n";
    register_shutdown_function(fn() => print "last\n");
}, 'shutdown');
try {
    exit("exit\n");
} finally {
    echo "never\n";
}
