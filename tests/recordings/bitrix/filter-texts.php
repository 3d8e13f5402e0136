<?php
// Array filters on a text, where a key with no sign takes a pattern.

require __DIR__ . '/helpers.php';

createNotes();
tryFilters([
    ['TITLE' => 'alpha'], ['=TITLE' => 'alpha'], ['TITLE' => 'a%'], ['=TITLE' => 'a%'], ['%TITLE' => 'LPH'], ['%TITLE' => '_'], ['%TITLE' => '%'], ['=%TITLE' => 'a%'], ['%=TITLE' => '%a'],
    ['!TITLE' => 'al%'], ['!=TITLE' => 'Alpha'], ['!%TITLE' => 'ph'], ['!=%TITLE' => 'A%'], ['TITLE' => ''], ['=TITLE' => null], ['!TITLE' => false], ['==TITLE' => 'Alpha'],
    ['TITLE' => ['al%', 'x']], ['=TITLE' => ['Alpha', '']], ['!=TITLE' => ['Alpha']],
]);
