"""datetime and time. The tests run in a zone with summer time."""

import time as clock
from datetime import date, datetime, time, timedelta, timezone, tzinfo
from typing import Any

from harness import attempt, check, each, number, pick

FORMATS = ["%Y-%m-%dT%H:%M:%S.%f%z", "%a, %d %b %Y %H:%M:%S", "%A %B %d %y %I:%M %p", "%Y%m%d%H%M%S", "%Y %j", "%c",
           "%x %X %%", "%G-%V-%u", "%Y %U %w", "%Y %W %a"]
ZONES = [None, timezone.utc, timezone(timedelta(hours=5, minutes=30)), timezone(timedelta(seconds=-3601), "Odd")]
CLOCKS_CHANGE = [1711846800, 1729990800]


class Summer(tzinfo):
    def utcoffset(self, dt: Any) -> timedelta:
        return timedelta(hours=1) + self.dst(dt)

    def dst(self, dt: Any) -> timedelta:
        return timedelta(hours=3 < dt.month < 10)

    def tzname(self, dt: Any) -> str:
        return "S%"


class Day(date):
    pass


def random_moment() -> datetime:
    return datetime(number(1971, 2060), number(1, 12), number(1, 28), number(0, 23), number(0, 59),
                    pick([0, number(0, 59)]), pick([0, number(0, 999999)]), pick(ZONES))


def random_span() -> timedelta:
    return timedelta(pick([0, number(-4000, 4000)]), number(-90000, 90000), pick([0, number(0, 999999)]))


def check_arithmetic() -> None:
    for _ in range(60):
        check(lambda a, b: (str(a), a + b, a - b, -a, abs(a), a * 3, 0.37 * a, a / 7, a / -1.5, a // 7, a // b, a % b,
                            a / b, divmod(a, b), a.total_seconds(), a < b, bool(a)), random_span(), random_span())
        check(lambda a, b, span: (a + span, span + a, a - span, a.date() - span, a.date() - b.date(), a == b, a != b,
                                  attempt(lambda: (a - b, a < b, a.timetz() >= b.timetz()))),
              random_moment(), random_moment(), random_span())
    each(lambda seconds: timedelta(seconds=seconds), [0.1, -1.0000005, 2.5e-6, 1e20, "1", None])
    each(lambda day: (day, day.toordinal(), day.weekday(), tuple(day.isocalendar()), tuple(day.timetuple()), str(day)),
         [date.fromordinal(number(1, 3652059)) for _ in range(80)]
         + [date(year, 1, 1) + timedelta(days) for year in (1900, 2000, 2021) for days in (-1, 0, 3, 58, 59, 60)])
    each(lambda args: datetime(*args), [(2023, 2, 29), (0, 1, 1), (2024, 13, 1), (2024, 1, 1, 24), (2024.0, 1, 1)])
    check(lambda: (date.min, date.max, datetime.min, datetime.max, time.max, timedelta.min, timedelta.max))
    check(lambda: datetime.max + timedelta(1))
    check(lambda: (date(2024, 1, 1) == datetime(2024, 1, 1), Day(2024, 1, 1) + timedelta(1), timedelta() == 0))
    check(lambda: date(2024, 1, 1) < datetime(2024, 1, 1))
    check(lambda: setattr(date.min, "year", 2))


def check_zones() -> None:
    stamps: Any = [change + offset for change in CLOCKS_CHANGE for offset in range(-5400, 5401, 1800)]
    stamps += [number(10 ** 5, 2 * 10 ** 9) + number(0, 999) / 1000 for _ in range(30)]
    each(lambda stamp: (datetime.fromtimestamp(stamp), datetime.fromtimestamp(stamp).timestamp(),
                        datetime.fromtimestamp(stamp, ZONES[2]).astimezone(), date.fromtimestamp(stamp),
                        datetime.utcfromtimestamp(stamp), datetime.fromtimestamp(stamp, Summer()).strftime("%c %z %Z"),
                        tuple(clock.localtime(stamp)), tuple(clock.gmtime(stamp)), clock.ctime(stamp),
                        clock.mktime(clock.localtime(stamp)), clock.strftime("%F %T %z %Z", clock.localtime(stamp))),
         stamps)
    each(lambda fold: datetime(2024, 3, 31, 2, 30, fold=fold).timestamp(), [0, 1])
    check(lambda: len({datetime.fromtimestamp(0, zone) for zone in ZONES[1:]}))
    check(lambda: (list(map(str, ZONES)), timezone(timedelta(0)) is timezone.utc, clock.tzname, clock.altzone))
    check(lambda: timezone(timedelta(hours=24)))
    check(lambda: abs(datetime.now(timezone.utc).timestamp() - clock.time_ns() / 1e9) < 60)


def check_text() -> None:
    moments = [random_moment() for _ in range(40)]
    each(lambda m: (str(m), m.isoformat(timespec="milliseconds"), m.timetz(), m.time().isoformat("minutes"), m.ctime(),
                    datetime.fromisoformat(m.isoformat()), time.fromisoformat(str(m.timetz())), m.timestamp(),
                    m.astimezone(timezone.utc), tuple(m.utctimetuple()), m.replace(2000, hour=1, tzinfo=None),
                    "{:%d.%m.%Y %Z é %-d}".format(m), m.time().strftime("%H%M"), date.fromisoformat(str(m.date()))),
         moments)
    for format in FORMATS:
        each(lambda text: (attempt(datetime.strptime, text, format), tuple(clock.strptime(text, format))),
             [moment.strftime(format) for moment in moments[:12]])
    each(lambda text: datetime.fromisoformat(text), ["2024-02-29", "2024-02-29 10", "2024-02-30", "2024-2-1", "", "x",
                                                     "2024-02-29T", "2024-02-29T10:00:00.123-00:30"])
    each(lambda args: datetime.strptime(*args), [
        ("1 JAN  2024", "%d %b %Y"), ("12 am", "%I %p"), ("Z", "%z"), ("+01:30", "%z"), ("GMT", "%Z"), ("131", "%m%d"),
        ("2024x", "%Y"), ("31.2.24", "%d.%m.%y"), ("1", "%Q"), ("1", "%"), ("5.5", "%S.%f"), ("(1)", "(%d)")])


def run(folder: str) -> None:
    check_arithmetic()
    check_zones()
    check_text()
