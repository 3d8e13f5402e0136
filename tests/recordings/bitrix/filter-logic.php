<?php
// Nested array filters.

require __DIR__ . '/helpers.php';

createNotes();
tryFilters([
    ['LOGIC' => 'OR', '=ID' => 1, '=RANK_NO' => 3], ['>ID' => 1, ['LOGIC' => 'OR', '=ID' => 1, '=RANK_NO' => 3]], [['LOGIC' => 'or', '=ID' => 1, '=RANK_NO' => 3]],
    [['LOGIC' => 'NOT', '=ID' => 1]], ['LOGIC' => 'OR', ['=ID' => 1, '=DONE' => 'N'], ['=ID' => 2, '=DONE' => 'N']], ['<>ID' => 1], ['=id' => 2], ['@ID' => 2], ['@ID' => ['2', '3x']],
]);
