<?php
// Array filters on a number, where zero and NULL count as the same.

require __DIR__ . '/helpers.php';

createNotes();
tryFilters([
    ['RANK_NO' => 0], ['=RANK_NO' => null], ['==RANK_NO' => null], ['==RANK_NO' => 0], ['!==RANK_NO' => null], ['!==RANK_NO' => 1], ['!RANK_NO' => 1], ['!=RANK_NO' => 0],
    ['RANK_NO' => [0, 3]], ['!RANK_NO' => [1]], ['=RANK_NO' => 'abc'], ['>RANK_NO' => '0.5'], ['<=RANK_NO' => null], ['><RANK_NO' => [1, 3]], ['!><RANK_NO' => [1, 2]], ['><RANK_NO' => 1],
    ['AMOUNT' => 1.5], ['=AMOUNT' => 0], ['>=AMOUNT' => '1.5'], ['==AMOUNT' => 7],
]);
