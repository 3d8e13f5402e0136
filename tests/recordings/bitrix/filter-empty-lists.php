<?php
// An empty list means something else after each sign.

require __DIR__ . '/helpers.php';

createNotes();
tryFilters([['ID' => []], ['=ID' => []], ['!ID' => []], ['@ID' => []], ['!@ID' => []], ['>ID' => []], ['TITLE' => []], ['=TITLE' => []], ['@TITLE' => []], ['!@TITLE' => []], ['%TITLE' => []], [[]]]);
attempt('whereIn', fn() => noteIds(NoteTable::query()->whereIn('ID', [])));
attempt('whereNotIn', fn() => noteIds(NoteTable::query()->whereNotIn('ID', [])));
attempt('where in', fn() => noteIds(NoteTable::query()->where('ID', 'in', [])));
