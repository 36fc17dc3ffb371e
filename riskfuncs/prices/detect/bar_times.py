"""The trading day of a daily bar that is stamped with its start, on the evening before."""

import datetime
import re
from typing import NamedTuple

import numpy as np

from riskfuncs.arrays import BoolArray, DateArray, FloatArray
from riskfuncs.parsing.dates import SECONDS_A_DAY, UnixTime, unix_seconds, written_date
from riskfuncs.tables.table import Column, sample_of

_CLOCK = re.compile(r"[T ](\d\d):(\d\d)(?::(\d\d)(?:\.\d+)?)? ?(Z|UTC|GMT)?(?:([-+]\d\d):?(\d\d)?)?$")
# Hours in UTC. Markets that trade from Sunday to Thursday have all closed by the evening.
_MIDNIGHT_IN_AUCKLAND, _NOON, _EVENING, _NIGHT = 11, 12, 18, 20


class _Clock(NamedTuple):
    hour: float
    """Hours from the start of the cell's own date, in UTC where the zone is known."""
    in_utc: bool


def bar_starts(cells: Column) -> FloatArray:
    """The hour of each time stamp at which the next day's bar may start. 0 at midnight, and else NaN."""
    if not any(map(_start, sample_of(cells))):
        return np.zeros(len(cells))
    hours = {cell: _start(cell) for cell in set(cells)}
    return np.array([hours[cell] for cell in cells])


def stamped_the_evening_before(dates: DateArray, hours: FloatArray) -> BoolArray:
    """The rows that belong to the next day. A late hour alone proves nothing: it may be that of the close."""
    late = hours > 0
    # The latest row may bear the time of the download. More such rows are intraday data.
    if np.isnan(hours).sum() > max(1, len(hours) / 10) or np.all(hours[late] == _NOON):
        return np.zeros_like(late)
    fridays, saturdays, sundays = (
        np.is_busday(dates[late], weekmask=day).sum() for day in ("Fri", "Sat", "Sun")
    )
    week_starts_on_sunday = sundays > 4 * (fridays + saturdays)
    # Midnight in London is 23:00 in summer, which shows even where the week has seven days.
    crosses_midnight = saturdays > 0 and sundays > 0 and np.unique(hours).tolist()[:2] == [0, 23]
    return late & bool(week_starts_on_sunday or crosses_midnight)


def may_be_a_day_off(sample: Column, dates: DateArray) -> bool:
    """Whether the dates may be a day off: Unix times not at midnight, or late times in UTC on Sundays."""
    if any(_is_unix(cell) and _clock(cell).hour for cell in sample):
        return True
    is_late = all(clock.in_utc and clock.hour >= _MIDNIGHT_IN_AUCKLAND for clock in map(_clock, sample))
    on_half_hours = all(_clock(cell).hour % 0.5 == 0 for cell in sample)
    return is_late and on_half_hours and bool(np.is_busday(dates, weekmask="Sun").any())


def _start(cell: object) -> float:
    hour, in_utc = _clock(cell)
    if in_utc and _MIDNIGHT_IN_AUCKLAND <= hour < _EVENING:
        return hour if hour % 1 == 0 else np.nan
    return hour if hour == 0 or (hour >= (_EVENING if in_utc else _NIGHT) and hour % 0.25 == 0) else np.nan


def _is_unix(cell: object) -> bool:
    return isinstance(cell, UnixTime) or (unix_seconds(cell) is not None and not written_date(cell))


def _clock(cell: object) -> _Clock:
    if not isinstance(cell, datetime.date) and _is_unix(cell):
        return _Clock((unix_seconds(cell) or 0) % SECONDS_A_DAY / 3600, True)
    if not (match := _CLOCK.search(str(cell))):
        return _Clock(0, False)
    hours, minutes, seconds, zone, zone_hours, zone_minutes = match.groups("")
    hour = int(hours) + int(minutes) / 60 + int(seconds or 0) / 3600
    offset = int(zone_hours or 0) + int(zone_hours[:1] + (zone_minutes or "0")) / 60
    # A local midnight or morning states its own day, wherever it lies in UTC.
    if offset and hour < _NOON:
        return _Clock(hour, False)
    return _Clock(hour - offset, bool(zone or zone_hours) and not offset)
