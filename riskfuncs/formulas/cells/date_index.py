"""The dates in the index of a pandas Series or DataFrame, found without importing pandas."""

import datetime
from dataclasses import dataclass
from typing import Any

import numpy as np

from riskfuncs.arrays import DateArray
from riskfuncs.errors import AmbiguousInput
from riskfuncs.i18n import Message
from riskfuncs.parsing.date_policies import RANGE, iso_or_dotted_time

_TIME = "datetime64[us]"


@dataclass(frozen=True, eq=False)
class DateIndex:
    """A date and time for each row."""

    local: DateArray
    utc: DateArray | None = None
    """Only if the index has a time zone."""


def date_index(sent: Any, name: str = "DataFrame") -> DateIndex | None:
    """None if the range has no index of dates."""
    labels: Any = getattr(sent, "index", None)
    if not hasattr(labels, "dtype") or not len(sent):  # a list's `index` is a method
        return None
    if labels.nlevels > 1:  # such as a ticker and a date
        levels = map(labels.get_level_values, range(labels.nlevels))
        labels = next((level for level in levels if level.dtype.kind == "M" and level.is_unique), labels)
    if hasattr(labels, "to_timestamp"):
        labels = labels.to_timestamp()
    if getattr(labels, "tz", None):
        return DateIndex(
            np.asarray(labels.tz_localize(None), _TIME), np.asarray(labels.tz_convert(None), _TIME)
        )
    if labels.dtype.kind == "M":
        return DateIndex(np.asarray(labels, _TIME))
    try:
        return DateIndex(np.array([_local_time(label) for label in labels], _TIME))
    except (TypeError, ValueError):
        return _written_dates(list(labels), name) if labels.dtype.kind == "O" or _is_compact(labels) else None


def _is_compact(labels: Any) -> bool:
    """Whether the labels may be numbers such as 20301231. Smaller ones count rows."""
    return labels.dtype.kind in "iu" and labels.min() >= 19000101


def _written_dates(labels: list[object], name: str) -> DateIndex | None:
    """Dates in any other spelling, if most labels are. A footer's or a blank label is NaT."""
    from riskfuncs.parsing.date_order import read_dates
    from riskfuncs.parsing.dates import written_date

    rows = [row for row, label in enumerate(labels) if written_date(label)]
    if len(rows) <= len(labels) / 2:
        return None

    def read(order: str | None = None) -> DateArray:
        def place(at: int) -> Message:
            return Message("Row {row} of the index of {name}", row=rows[at] + 1, name=name)

        return read_dates([labels[row] for row in rows], place, order, policy=RANGE)

    times = np.full(len(labels), np.datetime64("NaT"), _TIME)
    try:
        times[rows] = read()
    except AmbiguousInput:
        # The first days of months can be read both ways, but if they run forwards it does not matter.
        if all((np.diff(read(order)) > np.timedelta64(0)).all() for order in ("dmy", "mdy")):
            return None
        raise
    return DateIndex(times)


def _local_time(label: Any) -> datetime.date:
    if isinstance(label, str):
        label = iso_or_dotted_time(label)
    if not isinstance(label, datetime.date):
        raise TypeError(label)
    return label.replace(tzinfo=None) if isinstance(label, datetime.datetime) else label
