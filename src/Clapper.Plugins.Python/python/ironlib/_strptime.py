"""strptime, in the C locale. IronPython's time.strptime() calls into a module of this name."""

import re
import time
from datetime import date, timedelta, timezone

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

_DAYS = "monday tuesday wednesday thursday friday saturday sunday".split()
_MONTHS = "january february march april may june july august september october november december".split()
_SHORT_DAYS = [name[:3] for name in _DAYS]
_SHORT_MONTHS = [name[:3] for name in _MONTHS]
_COMPOSITES = {"%c": "%a %b %d %H:%M:%S %Y", "%x": "%m/%d/%y", "%X": "%H:%M:%S"}

# Two digits are tried first, but only those in range, so that fields with nothing between them still come apart.
_TO_12 = "1[0-2]|0?[1-9]"
_TO_53 = r"5[0-3]|[0-4]?\d"
_FIELDS = {
    "Y": r"\d{4}", "G": r"\d{4}", "y": r"\d\d", "m": _TO_12, "d": r"3[01]|[12]\d|[0 ]?[1-9]",
    "H": r"2[0-3]|[01]?\d", "I": _TO_12, "M": r"[0-5]?\d", "S": r"6[01]|[0-5]?\d", "f": r"\d{1,6}", "p": "[ap]m",
    "a": "|".join(_SHORT_DAYS), "A": "|".join(_DAYS), "b": "|".join(_SHORT_MONTHS), "B": "|".join(_MONTHS),
    "j": r"36[0-6]|3[0-5]\d|[12]\d\d|0?[1-9]\d|0{0,2}[1-9]", "w": "[0-6]", "u": "[1-7]",
    "U": _TO_53, "W": _TO_53, "V": _TO_53,
    "z": r"(?-i:Z)|[-+]\d\d(?::[0-5]\d(?::[0-5]\d(?:\.\d{1,6})?)?|[0-5]\d(?:[0-5]\d(?:\.\d{1,6})?)?)",
    "Z": "|".join(map(re.escape, sorted({"UTC", "GMT", time.tzname[0], time.tzname[1]}, key=len, reverse=True))),
}
_patterns: "dict[str, Any]" = {}


def _translate(token: "Any") -> str:
    text = token[0]
    if text in _COMPOSITES:
        return _pattern(_COMPOSITES[text])
    if text == "%%" or text[0] != "%":
        return r"\s+" if text.isspace() else re.escape(text[0])
    if text[1:] not in _FIELDS:
        raise ValueError("%r is a bad directive in format %r" % (text[1:] or text, token.string))
    return "(?P<%s>%s)" % (text[1], _FIELDS[text[1]])


def _pattern(format: str) -> str:
    return re.sub(r"%.?|\s+|\W", _translate, format)


def _fields(text: str, format: str) -> "dict[str, str]":
    if format not in _patterns:
        _patterns[format] = re.compile(_pattern(format), re.IGNORECASE)
    found = _patterns[format].match(text)
    if not found:
        raise ValueError("time data %r does not match format %r" % (text, format))
    if found.end() < len(text):
        raise ValueError("unconverted data remains: " + text[found.end():])
    return found.groupdict()


def _weekday(fields: "dict[str, str]") -> "int | None":
    name = fields.get("a") or fields.get("A")
    number = fields.get("w") or fields.get("u")
    return _SHORT_DAYS.index(name[:3].lower()) if name else (int(number) - 1) % 7 if number else None


def _date(fields: "dict[str, str]") -> date:
    year = 1969 + (int(fields["y"]) - 69) % 100 if "y" in fields else int(fields.get("Y", 1900))
    weekday = _weekday(fields)
    if "G" in fields or "V" in fields:
        if "G" not in fields or "V" not in fields or weekday is None:
            raise ValueError("the ISO directives %G and %V need each other and a weekday")
        return date.fromisocalendar(int(fields["G"]), int(fields["V"]), weekday + 1)
    if "j" in fields:
        return date(year, 1, 1) + timedelta(int(fields["j"]) - 1)
    week = fields.get("U") or fields.get("W")
    if week and weekday is not None:
        start = 6 if "U" in fields else 0
        to_week_one = (start - date(year, 1, 1).weekday()) % 7
        to_week = to_week_one + 7 * (int(week) - 1) if to_week_one or int(week) else 0
        return date(year, 1, 1) + timedelta(to_week + (weekday - start) % 7)
    name = fields.get("b") or fields.get("B")
    month = _SHORT_MONTHS.index(name[:3].lower()) + 1 if name else int(fields.get("m", 1))
    return date(year, month, int(fields.get("d", 1)))


def _clock(fields: "dict[str, str]") -> "tuple[int, int, int]":
    afternoon = 12 if fields.get("p", "").lower() == "pm" else 0
    hour = int(fields["I"]) % 12 + afternoon if "I" in fields else int(fields.get("H", 0))
    return hour, int(fields.get("M", 0)), int(fields.get("S", 0))


def _microseconds(digits: str) -> int:
    return int(digits.ljust(6, "0"))


def _zone(fields: "dict[str, str]") -> "timezone | None":
    if "z" not in fields:
        return None
    whole, _, fraction = fields["z"][1:].replace(":", "").partition(".")
    whole = whole.ljust(6, "0")
    offset = timedelta(0, int(whole[:2]) * 3600 + int(whole[2:4]) * 60 + int(whole[4:]), _microseconds(fraction))
    offset = -offset if fields["z"][0] == "-" else offset
    return timezone(offset, fields["Z"]) if "Z" in fields else timezone(offset)


def _strptime_datetime(cls: "Any", text: str, format: str) -> "Any":
    fields = _fields(text, format)
    day = _date(fields)
    return cls(day.year, day.month, day.day, *_clock(fields), _microseconds(fields.get("f", "")), _zone(fields))


def _strptime_time(text: str, format: str = _COMPOSITES["%c"]) -> "time.struct_time":
    fields = _fields(text, format)
    day = _date(fields).timetuple()
    weekday = _weekday(fields)
    is_dst = int(fields["Z"].upper() not in ("UTC", "GMT", time.tzname[0])) if "Z" in fields else -1
    return time.struct_time(day[:3] + _clock(fields) + (day[6] if weekday is None else weekday, day[7], is_dst))
