<?php
// Array filters on a flag and on a date.

use Bitrix\Main\Type;

require __DIR__ . '/helpers.php';

createNotes();
tryFilters([['DONE' => true], ['=DONE' => false], ['=DONE' => 'Y'], ['!DONE' => true], ['=DUE' => null], ['!DUE' => false], ['>DUE' => '01.02.2025 00:00:00']]);
attempt('object', fn() => noteIds(NoteTable::query()->setFilter(['<DUE' => new Type\DateTime('01.02.2025 00:00:00')])));
attempt('where', fn() => noteIds(NoteTable::query()->where('DUE', '>=', new Type\DateTime('10.02.2025 10:00:00'))->where('DONE', false)));
attempt('where with a text', fn() => noteIds(NoteTable::query()->where('DUE', '>=', '2025-02-01')));
