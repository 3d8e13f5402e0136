<?php
// Elements of information blocks. A write is several statements with no transaction around them,
// and a refusal is a `false` that undoes nothing.

use Bitrix\Main\Loader;
use Txlab\Iblock;

class CIBlockElement
{
    public $LAST_ERROR = '';

    public function __construct() { Loader::__expect('iblock', self::class); }
    public function getLastError() { return $this->LAST_ERROR; }
    public static function GetByID($id) { return self::GetList([], ['ID' => (int)$id ?: -1]); }
    public static function GetIBlockByID($id) { return (int)Iblock::element($id)['IBLOCK_ID'] ?: false; }
    public static function SetPropertyValuesEx($id, $blockId, $values) { Iblock::setProperties($id, $blockId ?: self::GetIBlockByID($id), $values, false); }
    public static function SetPropertyValueCode($id, $code, $value) { self::SetPropertyValuesEx($id, 0, [$code => $value]); return true; }

    // Without a code, it empties every property that it is not given.
    public static function SetPropertyValues($id, $blockId, $values, $code = false) { Iblock::setProperties($id, $blockId, $code === false ? $values : [$code => $values], $code === false); }

    public static function GetList($order = [], $filter = [], $group = false, $page = false, $select = [])
    {
        Loader::__expect('iblock', self::class);

        return (new Txlab\ElementList())->read($order ?: [], $filter ?: [], $group, $page ?: [], $select ?: []);
    }

    public function Add($fields)
    {
        global $DB;
        $id = false;
        if ($this->accepts($fields, 'Add')) {
            $id = $DB->Add('b_iblock_element', array_diff_key($fields, ['ID' => true]));
            Iblock::setProperties($id, $fields['IBLOCK_ID'], $fields['PROPERTY_VALUES'] ?? [], false);
            ($fields['XML_ID'] ?? '') == '' && $DB->Query("UPDATE b_iblock_element SET XML_ID = '$id' WHERE ID = $id");
        }

        return $this->conclude('Add', $id ? ['ID' => $id] + $fields : $fields, $id);
    }

    // A missing element gives false and leaves LAST_ERROR as it was.
    public function Update($id, $fields)
    {
        global $DB;
        if (!$old = Iblock::element($id)) {
            return false;
        }
        $fields = array_replace($fields, ['IBLOCK_ID' => (int)$old['IBLOCK_ID'], 'ID' => $id = (int)$id]);
        if ($isAccepted = $this->accepts($fields, 'Update')) {
            // The real one always sets the time of the change, and so always locks the row.
            $assignments = $DB->PrepareUpdate('b_iblock_element', array_diff_key($fields, ['ID' => true, 'IBLOCK_ID' => true])) ?: 'SORT = SORT';
            $DB->Query("UPDATE b_iblock_element SET $assignments WHERE ID = $id");
            empty($fields['PROPERTY_VALUES']) || Iblock::setProperties($id, $old['IBLOCK_ID'], $fields['PROPERTY_VALUES'], true);
        }

        return $this->conclude('Update', ['IBLOCK_ID' => $old['IBLOCK_ID']] + $fields, $isAccepted);
    }

    // The reason for a refusal is in $APPLICATION. A missing element counts as deleted.
    public static function Delete($id)
    {
        global $DB, $APPLICATION;
        Loader::__expect('iblock', self::class);
        if (($id = (int)$id) <= 0) {
            return false;
        }
        if (!Iblock::ask('OnBeforeIBlockElementDelete', $id)) {
            $APPLICATION->GetException() || $APPLICATION->ThrowException('');

            return false;
        }
        if ($old = Iblock::element($id)) {
            $DB->Query("DELETE FROM b_iblock_element_property WHERE IBLOCK_ELEMENT_ID = $id");
            $DB->Query("DELETE FROM b_iblock_element WHERE ID = $id");
            Iblock::tell('OnAfterIBlockElementDelete', $old);
        }

        return true;
    }

    private function accepts(&$fields, $action)
    {
        global $APPLICATION;
        foreach (array_diff(array_keys($fields), Iblock::COLUMNS, ['PROPERTY_VALUES', 'MODIFIED_BY']) as $name) {
            __unsupported("CIBlockElement: '$name'");
        }
        isset($fields['ACTIVE']) && $fields['ACTIVE'] !== 'Y' && $fields['ACTIVE'] = $fields['ACTIVE'] === true ? __unsupported("'ACTIVE' => true") : 'N';
        $faults = Iblock::faults($fields, $action === 'Add');
        if (!Iblock::ask("OnBeforeIBlockElement$action", $fields)) {
            $faults[] = $APPLICATION->GetException() ? $APPLICATION->GetException()->GetString() : 'Unknown error.';
        }
        $this->LAST_ERROR = implode(array_map(fn($fault) => "$fault<br>", $faults));

        return !$faults;
    }

    // Handlers hear of a refused write too.
    private function conclude($action, $fields, $result)
    {
        Iblock::tell("OnAfterIBlockElement$action", $fields + ($result ? [] : ['RESULT_MESSAGE' => $this->LAST_ERROR]) + ['RESULT' => $result]);

        return $result;
    }
}

class CIBlock
{
    public static function clearIblockTagCache($id) {}
}
