<?php
// lock() is the server's own named lock, under a hashed name.

use Bitrix\Main\Application;

require __DIR__ . '/helpers.php';

$db = Application::getConnection();
$other = Application::getConnection('archive');
$db->lock('import');
if ($db->getType() === 'mysql') {
    $hashed = md5(CMain::GetServerUniqID()) . md5('import');
    attempt('plain name', fn() => $other->queryScalar("SELECT GET_LOCK('import', 0)"));
    attempt('hashed name', fn() => $other->queryScalar("SELECT GET_LOCK('$hashed', 0)"));
}
attempt('held', fn() => $other->lock('import'));
$db->query($db->getType() === 'mysql' ? 'SELECT RELEASE_ALL_LOCKS()' : 'SELECT pg_advisory_unlock_all()');
attempt('after a raw release', fn() => $other->lock('import'));
