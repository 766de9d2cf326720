"""Dates and times. IronPython's own _datetime rounds differently and has no fold, timespec or fromisoformat."""

from ._clock import time, timezone, tzinfo
from ._date import MAXYEAR, MINYEAR, date
from ._datetime import datetime
from ._duration import timedelta

__all__ = ["MAXYEAR", "MINYEAR", "UTC", "date", "datetime", "time", "timedelta", "timezone", "tzinfo"]

UTC = timezone.utc

for _class in (date, datetime, time, timedelta, timezone, tzinfo):
    _class.__module__ = __name__
