"""timedelta."""

from ._value import Value

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

# Everything in this package is counted in microseconds.
SECOND = 1000000
DAY = 86400 * SECOND


def divide(numerator: int, denominator: int) -> int:
    """Rounds to the nearest, and a half to even."""
    quotient, remainder = divmod(2 * numerator + denominator, 2 * denominator)
    return quotient - 1 if remainder == 0 and quotient % 2 else quotient


def scale(amount: "Any", unit: int) -> int:
    if isinstance(amount, int):
        return amount * unit
    if not isinstance(amount, float):
        raise TypeError("a number is required, not " + type(amount).__name__)
    whole = int(amount)
    return whole * unit + round((amount - whole) * unit)


def duration(microseconds: int) -> "timedelta":
    return timedelta(0, 0, microseconds)


def _ratio(number: "int | float") -> "tuple[int, int]":
    return number.as_integer_ratio() if isinstance(number, float) else (number, 1)


class timedelta(Value):
    min: "timedelta"
    max: "timedelta"
    resolution: "timedelta"
    _total: int

    def __new__(cls, days: float = 0, seconds: float = 0, microseconds: float = 0, milliseconds: float = 0,
                minutes: float = 0, hours: float = 0, weeks: float = 0) -> "timedelta":
        self = object.__new__(cls)
        self._total = (scale(weeks, 7 * DAY) + scale(days, DAY) + scale(hours, 3600 * SECOND)
                       + scale(minutes, 60 * SECOND) + scale(seconds, SECOND) + scale(milliseconds, 1000)
                       + scale(microseconds, 1))
        if abs(self.days) > 999999999:
            raise OverflowError("days=%d; must have magnitude <= 999999999" % self.days)
        return self

    @property
    def days(self) -> int:
        return self._total // DAY

    @property
    def seconds(self) -> int:
        return self._total % DAY // SECOND

    @property
    def microseconds(self) -> int:
        return self._total % SECOND

    def total_seconds(self) -> float:
        return self._total / SECOND

    def _keys(self, other: "Any") -> "Any":
        return (self._total, other._total) if isinstance(other, timedelta) else None

    def __bool__(self) -> bool:
        return self._total != 0

    def __pos__(self) -> "timedelta":
        return self

    def __neg__(self) -> "timedelta":
        return duration(-self._total)

    def __abs__(self) -> "timedelta":
        return duration(abs(self._total))

    def __add__(self, other: "Any") -> "Any":
        return duration(self._total + other._total) if isinstance(other, timedelta) else NotImplemented

    def __sub__(self, other: "Any") -> "Any":
        return duration(self._total - other._total) if isinstance(other, timedelta) else NotImplemented

    def __mul__(self, other: "Any") -> "timedelta":
        if not isinstance(other, (int, float)):
            return NotImplemented
        numerator, denominator = _ratio(other)
        return duration(divide(self._total * numerator, denominator))

    __rmul__ = __mul__

    def __truediv__(self, other: "Any") -> "Any":
        if not isinstance(other, (int, float)):
            return self._total / other._total if isinstance(other, timedelta) else NotImplemented
        numerator, denominator = _ratio(other)
        return duration(divide(self._total * denominator, numerator))

    def __floordiv__(self, other: "Any") -> "Any":
        if isinstance(other, int):
            return duration(self._total // other)
        return self._total // other._total if isinstance(other, timedelta) else NotImplemented

    def __mod__(self, other: "Any") -> "Any":
        return duration(self._total % other._total) if isinstance(other, timedelta) else NotImplemented

    def __divmod__(self, other: "Any") -> "Any":
        return (self // other, self % other) if isinstance(other, timedelta) else NotImplemented

    def __str__(self) -> str:
        days = "%d day%s, " % (self.days, "" if abs(self.days) == 1 else "s") if self.days else ""
        fraction = ".%06d" % self.microseconds if self.microseconds else ""
        return "%s%d:%02d:%02d%s" % (days, self.seconds // 3600, self.seconds // 60 % 60, self.seconds % 60, fraction)

    def __repr__(self) -> str:
        parts = ("days", self.days), ("seconds", self.seconds), ("microseconds", self.microseconds)
        return self._call(["%s=%d" % part for part in parts if part[1]] or [0])


timedelta.min = timedelta(-999999999)
timedelta.max = duration(1000000000 * DAY - 1)
timedelta.resolution = duration(1)
