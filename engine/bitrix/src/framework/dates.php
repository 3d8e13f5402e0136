<?php
// Dates, on a site whose format is d.m.Y.

namespace Bitrix\Main\Type;

class Date
{
    const SITE_FORMAT = 'd.m.Y';

    protected $timestamp;

    public function __construct($time = null, $format = null)
    {
        $this->timestamp = "$time" === '' ? time() : self::read("$time", $format ?? static::SITE_FORMAT);
        $this->timestamp -= $this instanceof DateTime ? 0 : $this->timestamp % 86400;
    }

    public static function createFromTimestamp($timestamp) { return new static(date('Y-m-d H:i:s', $timestamp), 'Y-m-d H:i:s'); }
    public static function createFromPhp($moment) { return static::createFromTimestamp($moment->getTimestamp()); }
    public function getTimestamp() { return $this->timestamp; }
    public function format($format) { return date($format, $this->timestamp); }
    public function toString() { return $this->format(static::SITE_FORMAT); }
    public function __toString() { return $this->toString(); }

    // Takes "2 days", or an ISO period of one unit: "2D", "-T30M".
    public function add($interval)
    {
        $units = ['D' => 'day', 'W' => 'week', 'TH' => 'hour', 'TM' => 'min', 'TS' => 'sec'];
        if (preg_match('/^(-?)P?(T?)(\d+)([A-Z])$/', strtoupper($interval), $parts) && isset($units[$parts[2] . $parts[4]])) {
            $interval = "$parts[1]$parts[3] {$units[$parts[2] . $parts[4]]}";
        }
        $this->timestamp = strtotime($interval, $this->timestamp);

        return $this;
    }

    private static function read($time, $format)
    {
        $isDotted = str_starts_with($format, 'd.m.Y');
        if (!$isDotted && !str_starts_with($format, 'Y-m-d')) {
            __unsupported("new Date(…, '$format')");
        }
        if (!preg_match($isDotted ? '/^\d\d?\.\d\d?\.\d/' : '/^\d+-\d\d?-\d/', $time)) {
            throw new \Bitrix\Main\ObjectException((static::class === Date::class ? 'Incorrect date: ' : 'Incorrect date/time: ') . $time);
        }

        return strtotime($isDotted ? substr($time, 6, 4) . '-' . substr($time, 3, 2) . '-' . substr($time, 0, 2) . substr($time, 10) : $time);
    }
}

class DateTime extends Date
{
    const SITE_FORMAT = 'd.m.Y H:i:s';
}
