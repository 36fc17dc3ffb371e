"""The dates in the index of a pandas Series or DataFrame, found without importing pandas."""

import datetime
from dataclasses import dataclass
from typing import Any

import numpy as np

from riskfuncs.arrays import DateArray
from riskfuncs.parsing.date_policies import iso_or_dotted_time

_TIME = "datetime64[us]"


@dataclass(frozen=True, eq=False)
class DateIndex:
    """A date and time for each row."""

    local: DateArray
    utc: DateArray | None = None
    """Only if the index has a time zone."""


def date_index(sent: Any) -> DateIndex | None:
    """None if the range has no index of dates."""
    labels: Any = getattr(sent, "index", None)
    if not hasattr(labels, "dtype") or not len(sent):  # a list's `index` is a method
        return None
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
        return None


def _local_time(label: Any) -> datetime.date:
    if isinstance(label, str):
        label = iso_or_dotted_time(label)
    if not isinstance(label, datetime.date):
        raise TypeError(label)
    return label.replace(tzinfo=None) if isinstance(label, datetime.datetime) else label
