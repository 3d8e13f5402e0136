<?php
// Reading, shifting and storing dates.

use Bitrix\Main\Type;

require __DIR__ . '/helpers.php';

createNotes();
$moment = new Type\DateTime('31.01.2025 10:20:30');
attempt('forms', fn() => ["$moment", $moment->format('Y-m-d'), (string)new Type\Date('2025-03-04', 'Y-m-d'), (string)new Type\DateTime('01.02.2025')]);
attempt('shifts', fn() => [(string)$moment->add('1 day'), (string)$moment->add('-T2H'), (string)$moment->add('3D')]);
attempt('wrong format', fn() => (string)new Type\DateTime('2025-01-31 10:00:00'));
attempt('object', fn() => verdict(NoteTable::update(3, ['DUE' => $moment])));
attempt('text', fn() => verdict(NoteTable::update(4, ['DUE' => '31.01.2025 10:00:00'])));
show('shop_note');
