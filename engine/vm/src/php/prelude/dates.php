<?php
// Dates, in UTC, on the virtual clock.

function microtime($as_float = false) { return $as_float ? (float)time() : '0.00000000 ' . time(); }
function hrtime($as_number = false) { return $as_number ? time() * 10 ** 9 : [time(), 0]; }

function date($format, $timestamp = null)
{
    [$year, $month, $day, $hour, $minute, $second, $weekday] = __date_parts($timestamp ??= time());
    $padded = ['y' => $year % 100, 'm' => $month, 'd' => $day, 'H' => $hour, 'i' => $minute, 's' => $second];
    $plain = ['Y' => $year, 'n' => $month, 'j' => $day, 'G' => $hour, 'N' => $weekday, 'w' => $weekday % 7, 'U' => $timestamp];
    $format = $format === 'c' ? 'Y-m-d\TH:i:s+00:00' : $format;

    return strtr($format, array_map(fn($part) => sprintf('%02d', $part), $padded) + $plain + ['\T' => 'T']);
}

// An ISO date, or a shift such as "+2 days".
function strtotime($datetime, $baseTimestamp = null)
{
    $now = $baseTimestamp ?? time();
    $units = ['sec' => 1, 'min' => 60, 'hour' => 3600, 'day' => 86400, 'week' => 604800];
    if (preg_match('/^([-+]?\d+) ?(sec|min|hour|day|week)(ond|ute)?s?$/', $datetime, $shift)) {
        return $now + $shift[1] * $units[$shift[2]];
    }

    return match ($datetime) {
        'now' => $now,
        'today' => $now - $now % 86400,
        default => (preg_match('/^\d{4}-/', $datetime) ? __timestamp($datetime) : false) ?: __unsupported("strtotime('$datetime')"),
    };
}

interface DateTimeInterface
{
    const ATOM = 'c';
}

class __Moment implements DateTimeInterface
{
    protected $timestamp;

    public function __construct($datetime = 'now') { $this->timestamp = strtotime($datetime); }
    public function getTimestamp() { return $this->timestamp; }
    public function format($format) { return date($format, $this->timestamp); }
}

class DateTime extends __Moment
{
    public function modify($modifier) { $this->timestamp = strtotime($modifier, $this->timestamp); return $this; }
}

class DateTimeImmutable extends __Moment
{
    public function modify($modifier) { return new static(date('Y-m-d H:i:s', strtotime($modifier, $this->timestamp))); }
}
