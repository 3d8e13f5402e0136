<?php
// PHP's own interfaces and exceptions.

interface Stringable {}
interface Countable {}
interface ArrayAccess {}
interface JsonSerializable {}

class stdClass {}

// An interface in PHP. Here it also holds what Exception and Error share.
class Throwable
{
    protected $message = '';
    protected $code = 0;
    protected $file = '';
    protected $line = 0;
    private $previous;

    public function __construct(?string $message = null, ?int $code = null, ?Throwable $previous = null)
    {
        $this->message = $message ?? $this->message;
        $this->code = $code ?? $this->code;
        $this->previous = $previous;
    }

    public function getMessage() { return $this->message; }
    public function getCode() { return $this->code; }
    public function getFile() { return $this->file; }
    public function getLine() { return $this->line; }
    public function getPrevious() { return $this->previous; }
    public function getTrace() { return []; }
    public function getTraceAsString() { return '#0 {main}'; }

    public function __toString()
    {
        $earlier = $this->previous ? $this->previous . "\n\nNext " : '';
        $message = $this->message === '' ? '' : ": $this->message";

        return $earlier . static::class . "$message in $this->file:$this->line\nStack trace:\n#0 {main}";
    }
}

class Error extends Throwable {}
class TypeError extends Error {}
class ValueError extends Error {}
class ArgumentCountError extends TypeError {}
class ArithmeticError extends Error {}
class DivisionByZeroError extends ArithmeticError {}
class AssertionError extends Error {}
class UnhandledMatchError extends Error {}

class Exception extends Throwable {}
class ErrorException extends Exception
{
    public function __construct($message = '', $code = 0, protected $severity = E_ERROR, $filename = null, $line = null, $previous = null)
    {
        parent::__construct($message, $code, $previous);
    }

    public function getSeverity() { return $this->severity; }
}

class JsonException extends Exception {}
class LogicException extends Exception {}
class BadFunctionCallException extends LogicException {}
class BadMethodCallException extends BadFunctionCallException {}
class DomainException extends LogicException {}
class InvalidArgumentException extends LogicException {}
class LengthException extends LogicException {}
class OutOfRangeException extends LogicException {}
class RuntimeException extends Exception {}
class OutOfBoundsException extends RuntimeException {}
class OverflowException extends RuntimeException {}
class RangeException extends RuntimeException {}
class UnderflowException extends RuntimeException {}
class UnexpectedValueException extends RuntimeException {}
