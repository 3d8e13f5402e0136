<?php
function returns() { try { return 'try'; } finally { echo "cleanup\n"; } }
function overrides() { try { return 'try'; } finally { return 'finally'; } }
function swallows() { try { throw new Exception('lost'); } finally { return 'swallowed'; } }
function keeps() { $n = 1; try { return $n; } finally { $n = 2; } }
function nested()
{
    try {
        try { return 'inner'; } finally { echo "1\n"; }
    } finally {
        try { throw new Exception('own'); } catch (Exception $e) { echo "2\n"; } finally { echo "3\n"; }
    }
}
function notCaughtByOwnCatch()
{
    try { return 1; } catch (Exception $e) { echo "never\n"; } finally { throw new Exception('from finally'); }
}
foreach (['returns', 'overrides', 'swallows', 'keeps', 'nested'] as $function) {
    echo $function(), "\n";
}
try { notCaughtByOwnCatch(); } catch (Exception $e) { echo $e->getMessage(), "\n"; }

for ($i = 0; $i < 4; $i++) {
    try {
        foreach ([1, 2] as $j) {
            try {
                if ($i === 0) continue;
                if ($i === 1) continue 2;
                if ($i === 2) break;
                break 2;
            } finally {
                echo "inner $i $j\n";
            }
        }
    } finally {
        echo "outer $i\n";
    }
}

try {
    try {
        throw new LogicException('pending');
    } finally {
        throw new RuntimeException('rollback failed', 0, new Exception('its cause'));
    }
} catch (Exception $e) {
    for (; $e; $e = $e->getPrevious()) echo get_class($e), ': ', $e->getMessage(), "\n";
}

try {
    try { throw new Exception('a'); } catch (Exception $e) { throw new Exception('b'); } finally { echo "between\n"; }
} catch (Exception $e) {
    var_dump($e->getMessage(), $e->getPrevious());
}

foreach ([true, false] as $fails) {
    try {
        try { if ($fails) throw new Exception('only the first time'); } finally { if (!$fails) throw new Exception('second'); }
    } catch (Exception $e) {
        var_dump($e->getPrevious());
    }
}

try { exit("exit skips finally\n"); } finally { echo "never\n"; }
