<?php
// Sorting, limits and offsets.

require __DIR__ . '/helpers.php';

createNotes();
$ids = fn($parameters) => implode(',', array_column(NoteTable::getList($parameters + ['select' => ['ID']])->fetchAll(), 'ID'));
foreach ([
    ['order' => ['RANK_NO' => 'asc']], ['order' => ['RANK_NO' => 'DESC']], ['order' => ['DONE', 'ID' => 'DESC']], ['order' => 'ID', 'limit' => 2, 'offset' => 1],
    ['order' => ['ID'], 'offset' => 2], ['order' => ['ID'], 'limit' => 0], ['order' => ['ID' => 'up']], ['order' => ['NOPE']],
] as $parameters) {
    attempt(json_encode($parameters), fn() => $ids($parameters));
}
