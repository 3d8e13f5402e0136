<?php
declare(strict_types=1);

function half(float $n) { return $n / 2; }
function twice(int $n) { return $n * 2; }

var_dump(half(3));
try { twice('2'); } catch (TypeError $e) { echo explode(', called', $e->getMessage())[0], "\n"; }
try { twice(); } catch (ArgumentCountError $e) { echo get_class($e), "\n"; }
var_dump(array_map('twice', ['2']), abs(-2));
