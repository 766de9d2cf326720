"""Reads ISO 8601, as widely as CPython 3.11 does."""

import re

from ._clock import timezone
from ._date import date
from ._duration import timedelta

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

_DATE = re.compile(r"(?a)(\d{4})(-?)(?:(\d\d)\2(\d\d)|W(\d\d)(?:\2(\d))?)")
_CLOCK = re.compile(r"(?a)(\d\d)(?:(:?)(\d\d)(?:\2(\d\d)(?:[.,](\d+))?)?)?")


def _invalid(text: str) -> ValueError:
    return ValueError("Invalid isoformat string: %r" % text)


def read_date(text: str, alone: bool) -> "tuple[date, str]":
    """The date at the start of the text, and what follows it."""
    found = _DATE.fullmatch(text) if alone else _DATE.match(text)
    if not found:
        raise _invalid(text)
    year, _, month, day, week, weekday = found.groups()
    if week:
        return date.fromisocalendar(int(year), int(week), int(weekday or 1)), text[found.end():]
    return date(int(year), int(month), int(day)), text[found.end():]


def _read_clock(text: str) -> "list[Any]":
    found = _CLOCK.fullmatch(text)
    if not found:
        raise _invalid(text)
    hour, _, minute, second, fraction = found.groups("0")
    return [int(hour), int(minute), int(second), int(fraction[:6].ljust(6, "0"))]


def read_time(text: str) -> "list[Any]":
    """The arguments of time()."""
    clock, *zone = re.split("([-+]|Z$)", text, maxsplit=1)
    if not zone:
        return _read_clock(clock)
    hours, minutes, seconds, fraction = _read_clock("00" if zone[0] == "Z" else zone[1])
    offset = timedelta(0, (hours * 60 + minutes) * 60 + seconds, fraction)
    return _read_clock(clock) + [timezone(-offset if zone[0] == "-" else offset)]
