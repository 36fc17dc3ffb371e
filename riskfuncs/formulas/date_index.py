"""The dates in the index of a pandas Series or DataFrame, found without importing pandas."""

import datetime
from typing import Any

import numpy as np

from riskfuncs.arrays import DateArray


def date_index(sent: Any) -> DateArray | None:
    """Each row's local date and time, or None if the range has no index of dates."""
    index = getattr(sent, "index", None)
    if not hasattr(index, "dtype") or not len(sent):  # a list's `index` is a method
        return None
    labels: Any = index
    if hasattr(labels, "to_timestamp"):
        labels = labels.to_timestamp()
    if labels.dtype.kind == "M":
        return np.asarray(
            labels.tz_localize(None) if getattr(labels, "tz", None) else labels, "datetime64[us]"
        )
    if labels.dtype.kind not in "OU":
        return None
    try:
        return np.array([_local_time(label) for label in labels], "datetime64[us]")
    except (TypeError, ValueError):
        return None


def _local_time(label: Any) -> datetime.date:
    if not isinstance(label, datetime.date):
        label = datetime.datetime.fromisoformat(label)
    return label.replace(tzinfo=None) if isinstance(label, datetime.datetime) else label
