<?php
// Flags, decimals and nulls on their way to the database.

require __DIR__ . '/helpers.php';

createNotes();
foreach ([true, 0, 'Y', '1', 'yes', null] as $value) {
    attempt('flag ' . json_encode($value), fn() => [verdict(NoteTable::update(1, ['DONE' => $value])), NoteTable::getRowById(1)['DONE']]);
}
attempt('decimal', fn() => [verdict(NoteTable::update(1, ['AMOUNT' => '2.345 kg'])), NoteTable::getRowById(1)['AMOUNT']]);
attempt('nulls', fn() => verdict(NoteTable::update(2, ['TITLE' => null, 'RANK_NO' => null, 'AMOUNT' => null, 'DUE' => null])));
attempt('long text', fn() => NoteTable::add(['TITLE' => 'Двенадцать букв'])->getId());
show('shop_note');
