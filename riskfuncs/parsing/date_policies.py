"""How each kind of input settles the order of day and month, and the dates that need no settling.

The full grammar takes a moment to load, so these stand apart from it.
"""

import datetime
from dataclasses import dataclass


@dataclass(frozen=True)
class DatePolicy:
    is_time_series: bool
    """The rows run through time and share one order of day and month, which the whole column must show.

    They may be months, or have two-digit years. Otherwise each date needs its day and its century, and a date
    with dots is day first.
    """
    has_order_option: bool = False
    """An error may tell the user to give `date_order`."""
    dates_evening_stamps: bool = False
    """The caller finds the trading day of a Unix time late in the UTC day. Otherwise it is refused."""


PRICE_FILE = DatePolicy(is_time_series=True, has_order_option=True, dates_evening_stamps=True)

RANGE = DatePolicy(is_time_series=True)
"""A range of dates, and the first column of the market data."""

TYPED = DatePolicy(is_time_series=False)
"""One cell or flag, a position file, and the date column of a table with headings."""


def iso_time(text: str) -> datetime.datetime | None:
    """A date or time in ISO 8601, or None."""
    try:
        return datetime.datetime.fromisoformat(text.strip())
    except ValueError:
        return None


def iso_or_dotted_time(text: str) -> datetime.datetime | None:
    """2030-12-31, with or without a time, or 31.12.2030."""
    try:
        return iso_time(text) or datetime.datetime.strptime(text.strip(), "%d.%m.%Y")
    except ValueError:
        return None
