<?php
// Query::filter, subqueries and expressions as values.

use Bitrix\Main\DB\SqlExpression;
use Bitrix\Main\ORM\Query\Query;
use Shop\ProductTable;

require __DIR__ . '/helpers.php';

createNotes();
$either = fn() => Query::filter()->logic('or')->where('ID', 1)->where('RANK_NO', 3);
attempt('or', fn() => noteIds(NoteTable::query()->where($either())->where('DONE', 'N')));
attempt('negative', fn() => noteIds(NoteTable::query()->whereNot($either())));
attempt('with an array', fn() => noteIds(NoteTable::query()->setFilter(['>ID' => 1])->where($either())));
attempt('in getList', fn() => [count(NoteTable::getList(['filter' => $either()])->fetchAll()), NoteTable::getCount($either())]);
attempt('subquery', fn() => noteIds(NoteTable::query()->whereIn('ID', ProductTable::query()->setSelect(['ID']))));
attempt('expression', fn() => noteIds(NoteTable::query()->setFilter(['@ID' => new SqlExpression('SELECT ID + 1 FROM shop_product')])));
