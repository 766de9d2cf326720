"""datetime, and its conversions to and from Unix time."""

from time import time as unix_time

import _iron_time

from ._clock import CLOCK_FIELDS, Clock, clock_fields, time, timezone
from ._date import LAST_ORDINAL, calendar_day, date
from ._duration import DAY, SECOND, duration, scale, timedelta

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

_EPOCH = 719163 * DAY
_OWN_ZONE = object()


def _local_offset(utc: int) -> int:
    return _iron_time.Zone((utc - _EPOCH) // SECOND)[0] * SECOND


def _local_to_utc(wall: int, fold: int) -> int:
    """Near a change of the clocks a reading fits two offsets or none; fold picks the one before or the one after."""
    offsets = [_local_offset(wall - DAY), _local_offset(wall + DAY)]
    fitting = [offset for offset in offsets if _local_offset(wall - offset) == offset]
    return wall - (fitting[0] if len(fitting) == 1 else offsets[fold])


class datetime(Clock, date):
    resolution = duration(1)
    _FIELDS = ("year", "month", "day") + CLOCK_FIELDS

    def __new__(cls, year: int, month: int, day: int, hour: int = 0, minute: int = 0, second: int = 0,
                microsecond: int = 0, tzinfo: "Any" = None, *, fold: int = 0) -> "Any":
        self = date.__new__(cls, year, month, day)
        self._set_clock(hour, minute, second, microsecond, tzinfo, fold)
        self._wall += self._ordinal * DAY
        return self

    @classmethod
    def _from_wall(cls, wall: int, zone: "Any") -> "Any":
        ordinal, rest = divmod(wall, DAY)
        return cls(*(calendar_day(ordinal) + clock_fields(rest) + (zone,)))

    @classmethod
    def fromtimestamp(cls, timestamp: float, tz: "Any" = None) -> "Any":
        utc = _EPOCH + scale(timestamp, SECOND)
        if tz is not None:
            zoned = cls._from_wall(utc, tz)
            return tz.fromutc(zoned)
        local = cls._from_wall(utc + _local_offset(utc), None)
        return local if _local_to_utc(local._wall, 0) == utc else local.replace(fold=1)

    @classmethod
    def utcfromtimestamp(cls, timestamp: float) -> "Any":
        return cls._from_wall(_EPOCH + scale(timestamp, SECOND), None)

    @classmethod
    def now(cls, tz: "Any" = None) -> "Any":
        return cls.fromtimestamp(unix_time(), tz)

    @classmethod
    def utcnow(cls) -> "Any":
        return cls.utcfromtimestamp(unix_time())

    @classmethod
    def combine(cls, date: "Any", time: "Any", tzinfo: "Any" = _OWN_ZONE) -> "Any":
        return cls(date.year, date.month, date.day, time.hour, time.minute, time.second, time.microsecond,
                   time.tzinfo if tzinfo is _OWN_ZONE else tzinfo, fold=time.fold)

    @classmethod
    def fromisoformat(cls, date_string: str) -> "Any":
        from ._iso import read_date, read_time
        day, rest = read_date(date_string, alone=False)
        return cls(day.year, day.month, day.day, *(read_time(rest[1:]) if rest else ()))

    @classmethod
    def strptime(cls, date_string: str, format: str) -> "Any":
        from _strptime import _strptime_datetime
        return _strptime_datetime(cls, date_string, format)

    def _utc(self) -> int:
        offset = self.utcoffset()
        return _local_to_utc(self._wall, self._fold) if offset is None else self._wall - offset._total

    def timestamp(self) -> float:
        return (self._utc() - _EPOCH) / SECOND

    def astimezone(self, tz: "Any" = None) -> "Any":
        utc = self._utc()
        if tz is None:
            offset, name = _iron_time.Zone((utc - _EPOCH) // SECOND)
            tz = timezone(timedelta(0, offset), name)
        zoned = self._from_wall(utc, tz)
        return self if tz is self._tzinfo else tz.fromutc(zoned)

    def timetuple(self) -> "Any":
        dst = self.dst()
        return self._struct(self._hour, self._minute, self._second, -1 if dst is None else int(bool(dst)))

    _calendar_fields = timetuple

    def utctimetuple(self) -> "Any":
        utc = self - (self.utcoffset() or timedelta())
        return utc._struct(utc.hour, utc.minute, utc.second, 0)

    def isoformat(self, sep: str = "T", timespec: str = "auto") -> str:
        return date.isoformat(self) + sep + self._iso_clock(timespec)

    def __str__(self) -> str:
        return self.isoformat(" ")

    def __add__(self, other: "Any") -> "Any":
        if not isinstance(other, timedelta):
            return NotImplemented
        if not 1 <= (self._wall + other._total) // DAY <= LAST_ORDINAL:
            raise OverflowError("date value out of range")
        return self._from_wall(self._wall + other._total, self._tzinfo)

    def __sub__(self, other: "Any") -> "Any":
        if isinstance(other, timedelta):
            return self + -other
        keys = self._keys(other)
        return NotImplemented if keys is None else duration(keys[0] - keys[1])

    def timetz(self) -> "Any":
        return time(self._hour, self._minute, self._second, self._microsecond, self._tzinfo, fold=self._fold)

    def time(self) -> "Any":
        return self.timetz().replace(tzinfo=None)

    def date(self) -> "Any":
        return date(self._year, self._month, self._day)


datetime.min = datetime.combine(date.min, time.min)
datetime.max = datetime.combine(date.max, time.max)
