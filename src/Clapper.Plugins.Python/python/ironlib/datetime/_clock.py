"""The time of day, and time zones."""

from ._date import Formattable
from ._duration import DAY, SECOND, duration, timedelta
from ._value import checked, field

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

CLOCK_FIELDS = ("hour", "minute", "second", "microsecond", "tzinfo")
_TIMESPEC_LENGTHS = {"hours": 2, "minutes": 5, "seconds": 8, "milliseconds": 12, "microseconds": 15}


def clock_fields(microseconds: int) -> "tuple[int, int, int, int]":
    seconds, fraction = divmod(microseconds, SECOND)
    return seconds // 3600, seconds // 60 % 60, seconds % 60, fraction


def _format_offset(offset: "timedelta | None") -> str:
    if offset is None:
        return ""
    fields = clock_fields(abs(offset._total))
    text = "%02d:%02d:%02d.%06d" % fields
    return ("-" if offset._total < 0 else "+") + (text if fields[3] else text[:8] if fields[2] else text[:5])


def _checked_offset(offset: "Any") -> timedelta:
    if not isinstance(offset, timedelta):
        raise TypeError("an offset must be a timedelta, not " + type(offset).__name__)
    if abs(offset._total) >= DAY:
        raise ValueError("offset must be strictly between -timedelta(hours=24) and timedelta(hours=24)")
    return offset


class tzinfo:
    def utcoffset(self, dt: "Any") -> "Any":
        raise NotImplementedError("a tzinfo subclass must implement utcoffset()")

    def dst(self, dt: "Any") -> "Any":
        raise NotImplementedError("a tzinfo subclass must implement dst()")

    def tzname(self, dt: "Any") -> "Any":
        raise NotImplementedError("a tzinfo subclass must implement tzname()")

    def fromutc(self, dt: "Any") -> "Any":
        if dt.tzinfo is not self or dt.utcoffset() is None or dt.dst() is None:
            raise ValueError("fromutc() needs a datetime in this zone, with an offset and a dst()")
        standard = dt + (dt.utcoffset() - dt.dst())
        return standard + standard.dst()


class timezone(tzinfo):
    utc: "Any" = None
    min: "timezone"
    max: "timezone"
    _offset: timedelta
    _name: "str | None"

    def __new__(cls, offset: timedelta, name: "str | None" = None) -> "timezone":
        if not _checked_offset(offset) and name is None and cls.utc is not None:
            return cls.utc
        self = object.__new__(cls)
        self._offset, self._name = offset, name
        return self

    def utcoffset(self, dt: "Any") -> timedelta:
        return self._offset

    def dst(self, dt: "Any") -> None:
        return None

    def tzname(self, dt: "Any") -> str:
        return "UTC" + _format_offset(self._offset or None) if self._name is None else self._name

    def fromutc(self, dt: "Any") -> "Any":
        if dt.tzinfo is not self:
            raise ValueError("fromutc: dt.tzinfo is not self")
        return dt + self._offset

    def __eq__(self, other: object) -> "Any":
        return self._offset == other._offset if isinstance(other, timezone) else NotImplemented

    def __hash__(self) -> int:
        return hash(self._offset)

    def __str__(self) -> str:
        return self.tzname(None)

    def __repr__(self) -> str:
        if self is self.utc:
            return "datetime.timezone.utc"
        return "datetime.timezone(%r%s)" % (self._offset, "" if self._name is None else ", %r" % self._name)


class Clock(Formattable):
    """What time and datetime share. `_wall` is the reading in microseconds, from any fixed start."""

    hour, minute, second, microsecond = field("hour"), field("minute"), field("second"), field("microsecond")
    tzinfo, fold = field("tzinfo"), field("fold")
    _FIELDS: "tuple[str, ...]" = CLOCK_FIELDS

    def _set_clock(self, hour: int, minute: int, second: int, microsecond: int, zone: "Any", fold: int) -> None:
        if zone is not None and not isinstance(zone, tzinfo):
            raise TypeError("tzinfo argument must be None or of a tzinfo subclass, not " + type(zone).__name__)
        self._hour = checked("hour", hour, 0, 23)
        self._minute = checked("minute", minute, 0, 59)
        self._second = checked("second", second, 0, 59)
        self._microsecond = checked("microsecond", microsecond, 0, 999999)
        self._fold = checked("fold", fold, 0, 1)
        self._tzinfo = zone
        self._wall = ((hour * 60 + minute) * 60 + second) * SECOND + microsecond

    def _ask_zone(self, question: str) -> "Any":
        """A time has no date, by which a zone could tell summer from winter, so it asks about None."""
        if self._tzinfo is None:
            return None
        return getattr(self._tzinfo, question)(None if isinstance(self, time) else self)

    def utcoffset(self) -> "Any":
        offset = self._ask_zone("utcoffset")
        return None if offset is None else _checked_offset(offset)

    def dst(self) -> "Any":
        return self._ask_zone("dst")

    def tzname(self) -> "Any":
        return self._ask_zone("tzname")

    def replace(self, *args: "Any", **changes: "Any") -> "Any":
        cls: "Any" = type(self)
        kept = [changes.pop(name, getattr(self, name)) for name in self._FIELDS[len(args):]]
        changes.setdefault("fold", self._fold)
        return cls(*(list(args) + kept), **changes)

    def _keys(self, other: "Any") -> "Any":
        if not isinstance(other, Clock) or other._FIELDS != self._FIELDS:
            return None
        mine, theirs = (None, None) if self._tzinfo is other._tzinfo else (self.utcoffset(), other.utcoffset())
        if mine is None and theirs is None:
            return self._wall, other._wall
        if mine is None or theirs is None:
            raise TypeError("can't compare or subtract offset-naive and offset-aware values")
        return self._wall - mine._total, other._wall - theirs._total

    def __hash__(self) -> int:
        offset = (self.replace(fold=0) if self._fold else self).utcoffset()
        return hash(self._wall - offset._total if offset else self._wall)

    def _iso_clock(self, timespec: str) -> str:
        if timespec == "auto":
            timespec = "microseconds" if self._microsecond else "seconds"
        if timespec not in _TIMESPEC_LENGTHS:
            raise ValueError("Unknown timespec value")
        text = "%02d:%02d:%02d.%06d" % (self._hour, self._minute, self._second, self._microsecond)
        return text[:_TIMESPEC_LENGTHS[timespec]] + _format_offset(self.utcoffset())

    def _calendar_fields(self) -> "Any":
        return 1900, 1, 1, self._hour, self._minute, self._second, 0, 1, -1

    def _for_strftime(self) -> "Any":
        return self._calendar_fields(), self._microsecond, _format_offset(self.utcoffset()), self.tzname()

    def __repr__(self) -> str:
        shown = -1 if self._microsecond else -2 if self._second else -3
        arguments = [getattr(self, name) for name in self._FIELDS[:shown]]
        options = ["tzinfo=%r" % self._tzinfo] * (self._tzinfo is not None) + ["fold=1"] * self._fold
        return self._call(arguments + (options if isinstance(self, time) else options[::-1]))


class time(Clock):
    min: "time"
    max: "time"
    resolution = duration(1)

    def __new__(cls, hour: int = 0, minute: int = 0, second: int = 0, microsecond: int = 0, tzinfo: "Any" = None, *,
                fold: int = 0) -> "time":
        self = object.__new__(cls)
        self._set_clock(hour, minute, second, microsecond, tzinfo, fold)
        return self

    @classmethod
    def fromisoformat(cls, time_string: str) -> "time":
        from ._iso import read_time
        return cls(*read_time(time_string[1:] if time_string[:1] == "T" else time_string))

    def isoformat(self, timespec: str = "auto") -> str:
        return self._iso_clock(timespec)


time.min = time()
time.max = time(23, 59, 59, 999999)
timezone.utc = timezone(duration(0))
timezone.max = timezone(duration(DAY - 60 * SECOND))
timezone.min = timezone(duration(60 * SECOND - DAY))
