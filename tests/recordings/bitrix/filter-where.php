<?php
// The where methods.

require __DIR__ . '/helpers.php';

createNotes();
foreach ([
    ['where', 'RANK_NO', 0], ['where', 'RANK_NO', null], ['where', 'RANK_NO', '!=', null], ['where', 'RANK_NO', '<>', 1], ['whereNot', 'RANK_NO', 1], ['whereNot', 'RANK_NO', '>', 0],
    ['where', 'TITLE', 'a%'], ['whereLike', 'TITLE', 'a%'], ['whereNotLike', 'TITLE', 'al%'], ['whereNotIn', 'RANK_NO', [0]], ['whereNotBetween', 'RANK_NO', 1, 2],
    ['whereColumn', 'ID', 'RANK_NO'], ['whereColumn', 'ID', '>', 'RANK_NO'], ['where', 'DONE'], ['where', [['ID', '>', 1], ['DONE', 'N']]], ['where', 'ID', '~', 1], ['where', 'NOPE', 1],
] as $call) {
    attempt(json_encode($call), fn() => noteIds(NoteTable::query()->{$call[0]}(...array_slice($call, 1))));
}
