<?php
// Highload blocks: the base declares each, and its class exists once its entity has been compiled.

namespace Bitrix\Highloadblock;

use Bitrix\Main;
use Bitrix\Main\ORM;

class HighloadBlockTable
{
    public static function getById($id) { return self::getList(['filter' => ['ID' => $id]]); }
    public static function getRowById($id) { return self::getById($id)->fetch() ?: null; }
    public static function getRow(array $parameters) { return self::getList($parameters)->fetch() ?: null; }
    public static function resolveHighloadblock($block) { return is_array($block) ? ($block ?: null) : self::getRow(['filter' => [is_numeric($block) ? 'ID' : 'NAME' => $block]]); }

    // The list of blocks is no table here, so reading it is no step.
    public static function getList(array $parameters = [])
    {
        Main\Loader::__expect('highloadblock', self::class);
        $blocks = \Txlab\Declared::HIGHLOAD;
        foreach ($parameters['filter'] ?? [] as $key => $value) {
            $name = in_array(ltrim($key, '='), ['ID', 'NAME', 'TABLE_NAME'], true) && !is_array($value) ? ltrim($key, '=') : __unsupported("HighloadBlockTable: '$key'");
            $blocks = array_filter($blocks, fn($block) => $block[$name] === "$value");
        }

        return new Main\DB\Result(array_values($blocks));
    }

    public static function compileEntity($block)
    {
        Main\Loader::__expect('highloadblock', self::class);
        $class = (self::resolveHighloadblock($block)['NAME'] ?? throw new Main\SystemException('Invalid highloadblock description.')) . 'Table';
        DataManager::$compiled[$class] = true;

        return $class::getEntity();
    }
}

class DataManager extends \Txlab\DeclaredTable
{
    const PRIMARY = 'ID', CONNECTION = 'default';

    public static $compiled = [];

    public static function getEntity() { return isset(self::$compiled[static::class]) ? parent::getEntity() : throw new \Error('Class "' . static::class . '" not found'); }
    public static function add(array $data) { return (new \Txlab\HighloadWrite(static::getEntity(), new ORM\Data\AddResult()))->add([$data]); }
    public static function update($primary, array $data) { return (new \Txlab\HighloadWrite(static::getEntity(), new ORM\Data\UpdateResult()))->update($primary, $data); }
    public static function delete($primary) { return (new \Txlab\HighloadWrite(static::getEntity(), new ORM\Data\DeleteResult()))->delete($primary); }
    public static function addMulti($rows, $ignoreEvents = false) { __unsupported(static::class . '::addMulti'); }
    public static function updateMulti($primaries, $data, $ignoreEvents = false) { __unsupported(static::class . '::updateMulti'); }
}

namespace Txlab;

use Bitrix\Main\DB\SqlExpression;
use Bitrix\Main\ORM;

class HighloadWrite extends Write
{
    protected function recall($object) { $object->fill(); }

    // All the faults come in one error.
    protected function check($primary, $row)
    {
        $faults = [];
        foreach ($this->entity->getScalarFields() as $name => $field) {
            ($row[$name] ?? null) instanceof SqlExpression && __unsupported('SqlExpression in a highload block');
            if ($field->isRequired() && (!$primary || array_key_exists($name, $row)) && $field->isValueEmpty($row[$name] ?? null)) {
                $faults[] = "The required field \"$name\" is empty";
            } elseif ($field instanceof ORM\Fields\IntegerField && !preg_match('/^([-+]?\d+)?$/', (string)($row[$name] ?? ''))) {
                $faults[] = "The field \"$name\" must be an integer";
            }
        }
        $faults && $this->result->addError(new ORM\EntityError(implode('<br>', $faults)));
    }

    // An empty text in a number is NULL.
    protected function change($row, $condition)
    {
        foreach ($row as $name => $value) {
            $value === '' && $this->entity->getField($name) instanceof ORM\Fields\IntegerField && $row[$name] = null;
        }
        parent::change($row, $condition);
    }

    // An empty row goes in first, and a second statement fills it.
    protected function insert($rows)
    {
        $id = $this->connection->add($this->entity->getDBTableName(), ['ID' => new SqlExpression('DEFAULT')]);
        $this->change($rows[0], $this->matching(['ID' => $id]));

        return [$id];
    }

    protected function announce($type, $object, $parameters)
    {
        $old = str_ends_with($type, 'Add') ? [] : ['oldFields' => $object->collectValues(ORM\Objectify\Values::ACTUAL)];
        parent::announce($type, $object, $parameters + $old);
    }
}
