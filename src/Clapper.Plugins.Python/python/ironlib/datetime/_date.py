"""date, in the proleptic Gregorian calendar."""

import time

from ._duration import timedelta
from ._value import Value, checked, field

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

MINYEAR = 1
MAXYEAR = 9999
LAST_ORDINAL = 3652059

IsoCalendarDate: "Any" = None


def _ordinal(year: int, month: int, day: int) -> int:
    # With years that start in March the leap day comes last, and the months' lengths follow a formula.
    year, month = divmod(year * 12 + month - 3, 12)
    return year * 365 + year // 4 - year // 100 + year // 400 + (153 * month + 2) // 5 + day - 306


def calendar_day(ordinal: int) -> "tuple[int, int, int]":
    year = (ordinal + 306) * 400 // 146097
    if _ordinal(year, 3, 1) > ordinal:
        year -= 1
    year, month = divmod(year * 12 + (5 * (ordinal - _ordinal(year, 3, 1)) + 2) // 153 + 2, 12)
    return year, month + 1, ordinal - _ordinal(year, month + 1, 0)


def _first_monday(year: int) -> int:
    """The start of ISO week 1, which is the week with 4 January in it."""
    fourth = _ordinal(year, 1, 4)
    return fourth - (fourth - 1) % 7


class Formattable(Value):
    """strftime, for whatever has `_for_strftime` to give a time tuple, microseconds, a UTC offset and a zone name."""

    _for_strftime: "Any"
    isoformat: "Any"

    def strftime(self, format: str) -> str:
        import re
        fields, microsecond, offset, zone = self._for_strftime()
        own = {"%f": "%06d" % microsecond, "%z": offset.replace(":", ""), "%Z": (zone or "").replace("%", "%%")}
        return time.strftime(re.sub("%.", lambda code: own.get(code[0], code[0]), format), fields)

    def __format__(self, format: str) -> str:
        return self.strftime(format) if format else str(self)

    def __str__(self) -> str:
        return self.isoformat()


class date(Formattable):
    min: "Any"
    max: "Any"
    resolution = timedelta(1)
    year, month, day = field("year"), field("month"), field("day")
    _year: int
    _month: int
    _day: int
    _ordinal: int

    def __new__(cls, year: int, month: int, day: int) -> "Any":
        self = object.__new__(cls)
        self._year = checked("year", year, MINYEAR, MAXYEAR)
        self._month = checked("month", month, 1, 12)
        before = _ordinal(year, month, 0)
        self._day = checked("day", day, 1, _ordinal(year, month + 1, 0) - before)
        self._ordinal = before + day
        return self

    @classmethod
    def today(cls) -> "Any":
        return cls.fromtimestamp(time.time())

    @classmethod
    def fromtimestamp(cls, timestamp: float) -> "Any":
        return cls(*time.localtime(timestamp)[:3])

    @classmethod
    def fromordinal(cls, ordinal: int) -> "Any":
        return cls(*calendar_day(checked("ordinal", ordinal, 1, LAST_ORDINAL)))

    @classmethod
    def fromisocalendar(cls, year: int, week: int, day: int) -> "Any":
        start = _first_monday(checked("year", year, MINYEAR, MAXYEAR))
        checked("week", week, 1, (_first_monday(year + 1) - start) // 7)
        return cls.fromordinal(start + (week - 1) * 7 + checked("weekday", day, 1, 7) - 1)

    @classmethod
    def fromisoformat(cls, date_string: str) -> "Any":
        from ._iso import read_date
        return cls.fromordinal(read_date(date_string, alone=True)[0].toordinal())

    def toordinal(self) -> int:
        return self._ordinal

    def weekday(self) -> int:
        return (self._ordinal - 1) % 7

    def isoweekday(self) -> int:
        return self.weekday() + 1

    def isocalendar(self) -> "Any":
        global IsoCalendarDate
        if IsoCalendarDate is None:
            from collections import namedtuple
            IsoCalendarDate = namedtuple("IsoCalendarDate", "year week weekday")
        year = calendar_day(self._ordinal - self.weekday() + 3)[0]
        return IsoCalendarDate(year, (self._ordinal - _first_monday(year)) // 7 + 1, self.isoweekday())

    def _struct(self, hour: int, minute: int, second: int, is_dst: int) -> "time.struct_time":
        day_of_year = self._ordinal - _ordinal(self._year, 1, 0)
        return time.struct_time(
            (self._year, self._month, self._day, hour, minute, second, self.weekday(), day_of_year, is_dst))

    def timetuple(self) -> "time.struct_time":
        return self._struct(0, 0, 0, -1)

    def replace(self, year: "Any" = None, month: "Any" = None, day: "Any" = None) -> "Any":
        return type(self)(self._year if year is None else year, self._month if month is None else month,
                          self._day if day is None else day)

    def isoformat(self) -> str:
        return "%04d-%02d-%02d" % (self._year, self._month, self._day)

    def ctime(self) -> str:
        return self.strftime("%a %b %e %H:%M:%S ") + "%04d" % self._year

    def _for_strftime(self) -> "Any":
        return self.timetuple(), 0, "", None

    def _keys(self, other: "Any") -> "Any":
        return (self._ordinal, other._ordinal) if isinstance(other, date) and not hasattr(other, "_hour") else None

    def __add__(self, other: "Any") -> "Any":
        if not isinstance(other, timedelta):
            return NotImplemented
        if not 1 <= self._ordinal + other.days <= LAST_ORDINAL:
            raise OverflowError("date value out of range")
        return self.fromordinal(self._ordinal + other.days)

    def __radd__(self, other: "Any") -> "Any":
        return self.__add__(other)

    def __sub__(self, other: "Any") -> "Any":
        if isinstance(other, timedelta):
            return self + timedelta(-other.days)
        return timedelta(self._ordinal - other._ordinal) if self._keys(other) else NotImplemented

    def __repr__(self) -> str:
        return self._call([self._year, self._month, self._day])


date.min = date(MINYEAR, 1, 1)
date.max = date(MAXYEAR, 12, 31)
