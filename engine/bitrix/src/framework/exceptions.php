<?php
// The exceptions of the main module and of its database layer.

namespace Bitrix\Main;

class SystemException extends \Exception
{
    public function __construct($message = '', $code = 0, $file = '', $line = 0, ?\Throwable $previous = null)
    {
        parent::__construct($message, $code, $previous);
    }
}

class ArgumentException extends SystemException
{
    public function __construct($message = '', protected $parameter = '', ?\Throwable $previous = null)
    {
        parent::__construct($message, 100, '', 0, $previous);
    }

    public function getParameter() { return $this->parameter; }
}

class ArgumentNullException extends ArgumentException
{
    public function __construct($parameter, $previous = null)
    {
        parent::__construct("Argument '$parameter' is null or empty", $parameter, $previous);
    }
}

class ArgumentOutOfRangeException extends ArgumentException
{
    public function __construct($parameter, $least = null, $most = null, $previous = null)
    {
        $range = match (true) {
            is_array($least) => 'is outside the allowable range of values: ' . implode(', ', $least),
            $least !== null && $most !== null => "is outside the allowable range of values: from $least to $most",
            $least !== null => "is outside the allowable range of values: not less than $least",
            $most !== null => "is outside the allowable range of values: not greater than $most",
            default => 'is outside the allowable range of values',
        };
        parent::__construct("The value of an argument '$parameter' $range", $parameter, $previous);
    }
}

class ArgumentTypeException extends ArgumentException
{
    public function __construct($parameter, $type = '', $previous = null)
    {
        $fault = $type ? "must be of type $type" : 'has an invalid type';
        parent::__construct("The value of an argument '$parameter' $fault", $parameter, $previous);
    }
}

class ObjectPropertyException extends ArgumentException
{
    public function __construct($parameter = '', $previous = null)
    {
        parent::__construct("Object property \"$parameter\" not found.", $parameter, $previous);
    }
}

class AccessDeniedException extends SystemException
{
    public function __construct($message = '', ?\Throwable $previous = null)
    {
        parent::__construct($message ?: 'Access denied.', 403, '', 0, $previous);
    }
}

class ObjectException extends \Txlab\CodedException { const CODE = 500; }
class ObjectNotFoundException extends \Txlab\CodedException { const CODE = 510; }
class InvalidOperationException extends \Txlab\CodedException { const CODE = 160; }
class NotSupportedException extends \Txlab\CodedException { const CODE = 150; }
class NotImplementedException extends \Txlab\CodedException { const CODE = 140; }
class LoaderException extends \Exception {}

namespace Txlab;

// It has a code of its own, and takes a previous exception where SystemException takes a code.
class CodedException extends \Bitrix\Main\SystemException
{
    public function __construct($message = '', ?\Throwable $previous = null)
    {
        parent::__construct($message, static::CODE, '', 0, $previous);
    }
}

namespace Bitrix\Main\DB;

class Exception extends \Bitrix\Main\SystemException
{
    public function __construct($message = '', protected $databaseMessage = '', ?\Throwable $previous = null)
    {
        $separator = $message !== '' && $databaseMessage !== '' ? ': ' : '';
        parent::__construct($message . $separator . $databaseMessage, 400, '', 0, $previous);
    }

    public function getDatabaseMessage() { return $this->databaseMessage; }
}

class SqlQueryException extends SqlException
{
    public function __construct($message = '', $databaseMessage = '', protected $query = '', ?\Throwable $previous = null)
    {
        parent::__construct($message, $databaseMessage, $previous);
    }

    public function getQuery() { return $this->query; }
}

class ConnectionException extends Exception {}
class SqlException extends Exception {}
class TransactionException extends SqlException {}
class DuplicateEntryException extends SqlQueryException {}
