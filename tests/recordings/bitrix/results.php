<?php
// Result, Error and ErrorCollection.

use Bitrix\Main;
use Bitrix\Main\DB\SqlExpression;

require __DIR__ . '/helpers.php';

$result = (new Main\Result())->setData(['a' => 1, 'b' => new SqlExpression('1')]);
attempt('fresh', fn() => [$result->isSuccess(), $result->getData(), $result->getError(), $result->addErrors([])->isSuccess()]);
$result->getErrorCollection()->setError(new Main\Error('behind its back', 7));
attempt('through the collection', fn() => [$result->isSuccess(), $result->getErrorMessages()]);
$result->addError(new Main\Error('plain', 'CODE', ['x' => 1]));
attempt('added', fn() => [$result->isSuccess(), $result->getErrors(), (string)$result->getError()]);
$errors = $result->getErrorCollection();
attempt('by code', fn() => [count($errors), (string)$errors->getErrorByCode(7), $errors->getErrorByCode('7')]);
foreach ($errors as $at => $error) {
    echo $at, ' ', $error->getCode(), "\n";
}
