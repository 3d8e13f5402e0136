<?php
// PrepareInsert, PrepareUpdate and Add.

require __DIR__ . '/helpers.php';

createNotes();
attempt('Add', fn() => $DB->Add('shop_note', ['RANK_NO' => '5x', 'TITLE' => "it's", 'AMOUNT' => false, 'DONE' => null, 'NOPE' => 1, 'DUE' => '01.03.2025 08:00:00']));
$DB->Query('UPDATE shop_note SET ' . $DB->PrepareUpdate('shop_note', ['TITLE' => false, '~RANK_NO' => 'RANK_NO + 5', 'AMOUNT' => null, 'done' => 'N']) . ' WHERE ID = 1');
[$columns, $values] = $DB->PrepareInsert('shop_note', ['DONE' => 'Y', 'TITLE' => 'x']);
$DB->Query("INSERT INTO shop_note ($columns) VALUES ($values)");
attempt('with an ID', fn() => $DB->Insert('shop_note', ['TITLE' => ''], '', false, 20));
show('shop_note');
