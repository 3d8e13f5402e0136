<?php
// One call of add, update or delete. It opens no transaction, and reports a refusal in its result.

namespace Txlab;

use Bitrix\Main\EventManager;
use Bitrix\Main\ORM;
use Bitrix\Main\ORM\Objectify\Values;

class Write
{
    protected $connection;

    public function __construct(protected $entity, protected $result, private $isSilent = false)
    {
        $this->connection = $entity->getConnection();
    }

    // Every row is checked before any is written.
    public function add(array $rows)
    {
        if (!$rows) {
            return $this->result->addError(new ORM\EntityError('There is no data to add.'));
        }
        $objects = [];
        foreach ($rows as $at => $row) {
            [$objects[], $rows[$at]] = $this->objectOf($row, null);
        }
        foreach ($objects as $at => $object) {
            $this->announce('OnBeforeAdd', $object, ['fields' => $rows[$at]]);
        }
        $rows = $this->checked($objects, null);
        if (!$this->result->isSuccess()) {
            return $this->result;
        }
        foreach ($objects as $at => $object) {
            $this->announce('OnAdd', $object, ['fields' => $rows[$at]]);
        }
        $ids = $this->insert($rows);
        if (count($rows) === 1) {
            $this->identify($objects[0], $rows[0], $ids[0]);
        }
        foreach ($objects as $at => $object) {
            $this->announce('OnAfterAdd', $object, ['id' => $ids[$at] ?? null, 'primary' => $object->primary, 'fields' => $rows[$at]]);
        }

        return $this->result;
    }

    // A row that is not there counts as updated, and so does one with nothing to change.
    public function update($primary, array $row)
    {
        $primary = $this->entity->__primaryOf($primary, $row['fields'] ?? $row);
        [$object, $row] = $this->objectOf($row, $primary);
        $this->recall($object);
        $this->announceChange('OnBeforeUpdate', $object, $row);
        $row = $object->collectValues(Values::CURRENT);
        $this->check($primary, $row);
        if (!$row || !$this->result->isSuccess()) {
            return $this->result;
        }
        $this->announceChange('OnUpdate', $object, $row);
        $this->change($row, $this->matching($primary));
        $this->result->setData($row)->setPrimary($primary);
        $this->result->setObject($object);
        $this->announceChange('OnAfterUpdate', $object, $row);

        return $this->result;
    }

    // One statement, unless handlers have given the rows different values.
    public function updateMany($primaries, $row)
    {
        $objects = [];
        foreach ($primaries as $primary) {
            $objects[] = $object = $this->entity->wakeUpObject($this->entity->__primaryOf($primary, $row));
            array_map([$object, 'set'], array_keys($row), $row);
        }
        $objects || throw new \TypeError('asort(): Argument #1 ($array) must be of type array, null given');
        array_map(fn($object) => $this->announceChange('OnBeforeUpdate', $object, $row), $objects);
        $rows = $this->checked($objects, fn($object) => $object->primary);
        if (!$this->result->isSuccess()) {
            return $this->result;
        }
        array_map(fn($object, $row) => $this->announceChange('OnUpdate', $object, $row), $objects, $rows);
        $conditions = array_map(fn($object) => $this->matching($object->primary), $objects);
        if (array_filter($rows, fn($row) => $row !== $rows[0])) {
            array_map(fn($row, $condition) => $this->change($row, $condition), $rows, $conditions);
        } elseif (is_array($key = $this->entity->getPrimary())) {
            $this->change($rows[0], '(' . implode(') OR (', $conditions) . ')');
        } else {
            [$helper, $field] = [$this->connection->getSqlHelper(), $this->entity->getField($key)];
            $keys = array_map(fn($object) => $helper->convertToDb($object->primary[$key], $field), $objects);
            $this->change($rows[0], "{$helper->quote($field->getColumnName())} IN (" . implode(', ', $keys) . ')');
        }
        $this->result->setData($rows[0]);
        count($objects) === 1 && $this->result->setPrimary($objects[0]->primary);
        array_map(fn($object, $row) => $this->announceChange('OnAfterUpdate', $object, $row), $objects, $rows);

        return $this->result;
    }

    public function delete($primary)
    {
        $primary = $this->entity->__primaryOf($primary);
        $this->recall($object = $this->entity->wakeUpObject($primary));
        $this->announceChange('OnBeforeDelete', $object, null);
        if ($this->result->isSuccess()) {
            $this->announceChange('OnDelete', $object, null);
            $this->connection->queryExecute("DELETE FROM {$this->entity->__table()} WHERE {$this->matching($primary)}");
            $this->announceChange('OnAfterDelete', $object, null);
        }

        return $this->result;
    }

    // A highload block reads the stored row here.
    protected function recall($object) {}
    protected function check($primary, $row) { $this->entity->getDataClass()::checkFields($this->result, $primary, $row); }

    // Returns the new IDs. Handlers need them, and so turn one statement into one for each row.
    protected function insert($rows)
    {
        [$table, $counter] = [$this->entity->getDBTableName(), $this->entity->getAutoIncrement()];
        if (count($rows) > 1 && ($this->isSilent || !$counter)) {
            $this->connection->addMulti($table, array_map(fn($row) => $this->columns($row), $rows), $counter);

            return [];
        }
        $ids = [];
        foreach ($rows as $row) {
            if (!isset($row[$counter])) {
                unset($row[$counter]);
            }
            $id = $this->connection->add($table, $this->columns($row), $counter);
            $ids[] = $counter && $id !== null ? (int)$id : $id;
        }

        return $ids;
    }

    protected function change($row, $condition)
    {
        [$assignments] = $this->connection->getSqlHelper()->prepareUpdate($this->entity->getDBTableName(), $this->columns($row));
        $this->connection->queryExecute("UPDATE {$this->entity->__table()} SET $assignments WHERE $condition");
        $this->result instanceof ORM\Data\UpdateResult && $this->result->setAffectedRowsCount($this->connection);
    }

    protected function matching($primary)
    {
        $tests = [];
        foreach ($primary as $name => $value) {
            $tests[] = $this->connection->getSqlHelper()->prepareAssignment($this->entity->getDBTableName(), $this->entity->getField($name)->getColumnName(), $value);
        }

        return __implode(' AND ', $tests);
    }

    protected function announceChange($type, $object, $row)
    {
        $primary = $object->primary;
        $this->announce($type, $object, ['id' => $primary, 'primary' => $primary] + ($row === null ? [] : ['fields' => $row]));
    }

    // Each event goes out twice: under its old name, and then to the class itself and under its full name.
    // Only those before the write can refuse it or change the row.
    protected function announce($type, $object, $parameters)
    {
        $isBefore = str_starts_with($type, 'OnBefore');
        $isHeard = !$this->isSilent && (EventManager::__isUsed() || method_exists($this->entity->getDataClass(), $type));
        foreach ($isHeard ? [false, true] : [] as $hasFullName) {
            $given = $hasFullName ? $parameters : array_diff_key($parameters, ['primary' => true]);
            $event = new ORM\Event($this->entity, $type, $given + ['object' => $isBefore ? $object : clone $object], $hasFullName);
            $event->send();
            foreach ($isBefore ? $event->getResults() : [] as $answer) {
                $answer->getType() === ORM\EventResult::ERROR && $this->result->addErrors($answer->getErrors());
                array_map(fn($name) => $this->entity->hasField($name) && $object->unset($name), $answer->getUnset());
                array_map([$object, 'set'], array_keys($answer->getModified()), $answer->getModified());
            }
        }
    }

    // The object that carries a row, and the row as handlers see it. Unknown fields and a new key are left out of the object.
    private function objectOf($row, $primary)
    {
        $row = is_array($row['fields'] ?? null) ? $row['fields'] : $row;
        if (isset($row['__object'])) {
            return [$row['__object'], array_diff_key($row, ['__object' => true])];
        }
        $object = $primary ? $this->entity->wakeUpObject($primary) : $this->entity->createObject();
        foreach ($row as $name => $value) {
            if (!isset($primary[$name])) {
                $this->entity->hasField($name) && $object->sysSetValue($name, $value);
            } elseif ($primary[$name] == $value) {
                unset($row[$name]);
            } else {
                trigger_error("The primary key of {$this->entity->getName()} cannot be changed", E_USER_WARNING);
            }
        }

        return [$object, $row];
    }

    private function checked($objects, $primaryOf)
    {
        $rows = [];
        foreach ($objects as $object) {
            $rows[] = $row = $object->collectValues(Values::CURRENT);
            $this->check($primaryOf ? $primaryOf($object) : null, $row);
            $row || $this->result->addError(new ORM\EntityError('There is no data to add.'));
        }

        return $rows;
    }

    private function columns($row)
    {
        $columns = [];
        foreach ($row as $name => $value) {
            $field = $this->entity->getField($name);
            $columns[$field->getColumnName()] = $field->modifyValueBeforeSave($value, $row);
        }

        return $columns;
    }

    private function identify($object, $row, $id)
    {
        $counter = $this->entity->getAutoIncrement();
        $primary = $id ? [$counter ?? 'ID' => $id] : ($counter ? [] : $this->entity->__primaryOf(null, $row));
        $this->result->setData($row)->setPrimary($primary);
        $this->result->setObject($object);
        foreach ($primary as $name => $value) {
            $this->entity->hasField($name) && $object->sysSetActual($name, $value);
        }
    }
}
