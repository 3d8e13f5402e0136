<?php
// Objects give typed values.

require __DIR__ . '/helpers.php';

createNotes();
foreach ([1, 4] as $id) {
    $note = NoteTable::getById($id)->fetchObject();
    attempt("note $id", fn() => [$note->getTitle(), $note->getRankNo(), $note->getAmount(), $note->getDone(), (string)$note->getDue()]);
}
$note = NoteTable::createObject()->setTitle(5)->setDone(true)->setDue('01.03.2025 08:00:00');
attempt('new', fn() => [$note->state, $note->save()->getId(), $note->state, $note->getId()]);
show('shop_note');
