"""How each kind of input settles the order of day and month, and the dates that need no settling.

The full grammar takes a moment to load, so this module imports it only for a text that needs it.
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


PRICE_FILE = DatePolicy(is_time_series=True, has_order_option=True)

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
    """2030-12-31, with or without a time, or 31.12.2030. Only these make a pandas index one of dates."""
    try:
        return iso_time(text) or datetime.datetime.strptime(text.strip(), "%d.%m.%Y")
    except ValueError:
        return None


def read_typed_date(text: str, place: str) -> datetime.date:
    """One date that a user typed. `place` names it in an error."""
    if time := iso_or_dotted_time(text):
        return time.date()

    from riskfuncs.parsing.date_order import read_dates

    return read_dates([text], lambda _: place, policy=TYPED)[0].item()
