"""A column of dates. The whole column settles the order of day and month, under a `DatePolicy`."""

import datetime
import re
from collections.abc import Callable, Sequence
from typing import Any

import numpy as np

from riskfuncs.arrays import DateArray
from riskfuncs.errors import AmbiguousInput, InputError
from riskfuncs.i18n import Message, Option, join
from riskfuncs.parsing.date_policies import PRICE_FILE, TYPED, DatePolicy, iso_or_dotted_time
from riskfuncs.parsing.dates import (
    SECONDS_A_DAY,
    Written,
    counted_date,
    readings_of,
    unix_seconds,
    written_date,
)
from riskfuncs.parsing.words import either, quoted

DATE_ORDERS = ("dmy", "mdy", "ymd")
_ORDINAL_OF_1970 = datetime.date(1970, 1, 1).toordinal()
_LATER_FROM_1904 = datetime.timedelta(days=1462)
_ORDER_NAMES = {"dmy": Message("day first"), "mdy": Message("month first"), "ymd": Message("year first")}
_DOTTED = re.compile(r"\d\. ?\d\d?\. ?\d{4}")
_USE_ISO = Message("Write the dates as YYYY-MM-DD.")

Place = Callable[[int], str]
Cited = Callable[[int], dict[str, Any]]
"""The `place` and `text` of a cell, for a message."""


def read_dates(
    cells: Sequence[object],
    place: Place,
    order: str | None = None,
    counts_from_1904: bool = False,
    policy: DatePolicy = PRICE_FILE,
) -> DateArray:
    """One day for each cell. `place` names a position for messages."""
    # A long table repeats each date for every ticker.
    first_seen: dict[object, int] = {}
    for position, cell in enumerate(cells):
        first_seen.setdefault(cell, position)
    distinct, positions = list(first_seen), list(first_seen.values())

    def cited(index: int) -> dict[str, Any]:
        return {"place": place(positions[index]), "text": quoted(distinct[index])}

    written = [readings_of(cell) for cell in distinct]
    if not policy.dates_evening_stamps:
        _refuse_evening_stamps(distinct, cited)
    if counts_from_1904:
        written = _from_1904(distinct, written, cited)
    if policy.is_time_series:
        days = _in_one_order(written, cited, order, policy)
        days = _fix_half_converted(written, days, cited, order, policy)
    else:
        days = _as_typed(distinct, written, cited)
    ordinal_of = dict(zip(distinct, days, strict=True))
    return (np.array([ordinal_of[cell] for cell in cells], int) - _ORDINAL_OF_1970).astype("datetime64[D]")


def read_typed_date(text: str, place: str) -> datetime.date:
    """One date that a user typed. `place` names it in an error."""
    if time := iso_or_dotted_time(text):
        return time.date()
    return read_dates([text], lambda _: place, policy=TYPED)[0].item()


def _refuse_evening_stamps(cells: list[object], cited: Cited) -> None:
    """21:00 UTC is both New York's close and the start of the next day in Istanbul."""
    for index, cell in enumerate(cells):
        if (unix_seconds(cell) or 0) % SECONDS_A_DAY >= SECONDS_A_DAY / 2 and not written_date(cell):
            raise AmbiguousInput(
                "{place} holds {text}, a Unix time whose day depends on the time zone. {remedy}",
                remedy=_USE_ISO,
                **cited(index),
            )


def _from_1904(cells: list[object], written: list[Written], cited: Cited) -> list[Written]:
    """Read serials in the 1904 date system. Refuse them if weekends show that they came from the 1900 one."""
    usual = {
        index: day
        for index, cell in enumerate(cells)
        if not written_date(cell) and unix_seconds(cell) is None and (day := counted_date(cell))
    }
    later = {index: day + _LATER_FROM_1904 for index, day in usual.items()}
    on_weekends = [index for index, day in later.items() if day.weekday() > 4]
    if on_weekends and all(day.weekday() <= 4 for day in usual.values()):
        index = on_weekends[0]
        raise InputError(
            "{place} holds {text}, which is ambiguous: {later}, a weekend, in this workbook's 1904 date "
            "system, or {usual} in the usual one. Format the cells as dates, and check the year.",
            later=later[index],
            usual=usual[index],
            **cited(index),
        )
    return [readings_of(later[index]) if index in later else date for index, date in enumerate(written)]


def _ordinals(written: list[Written], order: str) -> list[int]:
    """The days under one order, with 0 for a date that does not exist."""
    return [day.toordinal() if (day := date.day(order)) else 0 for date in written]


def _in_one_order(written: list[Written], cited: Cited, order: str | None, policy: DatePolicy) -> list[int]:
    possible = {name for date in written for name in date.readings}
    orders = [order] if order else [name for name in DATE_ORDERS if name in possible] or ["ymd"]
    readings = {name: _ordinals(written, name) for name in orders}
    valid = {name: days for name, days in readings.items() if all(days)}
    if any(date.short_year for date in written):
        valid = _without_yearly_steps(valid, readings)
    if not valid:
        raise _refusal(readings, cited, order)

    days, *others = valid.values()
    for other in others:
        if other != days:
            index = next(index for index, day in enumerate(days) if day != other[index])
            options = either(Option("date_order", name) for name in valid)
            raise AmbiguousInput(
                "{place} holds {text}, which is ambiguous: the dates can be read {orders}. {remedy}",
                orders=either(_ORDER_NAMES[name] for name in valid),
                remedy=Message("Say which with {options}.", options=options)
                if policy.has_order_option
                else _USE_ISO,
                **cited(index),
            )
    return days


def _without_yearly_steps(
    valid: dict[str, list[int]], readings: dict[str, list[int]]
) -> dict[str, list[int]]:
    """With two-digit years, taking the day for the year makes the rows leap a year at a time."""
    steps = {name: np.median(np.abs(np.diff(days))) for name, days in readings.items() if len(days) > 2}
    if not steps or min(steps.values()) > 31:
        return valid
    return {name: days for name, days in valid.items() if steps[name] < 300}


def _refusal(readings: dict[str, list[int]], cited: Cited, order: str | None) -> InputError:
    exists = [any(days) for days in zip(*readings.values(), strict=True)]
    if not all(exists):
        return InputError(
            "{place} holds {text}, which is not a date under {option}. Correct it."
            if order
            else "{place} holds {text}, which is not a date. Correct it.",
            option=Option("date_order", order),
            **cited(exists.index(False)),
        )
    misfits = [
        Message(
            "{place} holds {text}, which cannot be {order}.", order=_ORDER_NAMES[name], **cited(days.index(0))
        )
        for name, days in readings.items()
        if 0 in days
    ]
    return InputError(
        "The dates are not all in one order. {misfits} Write them all one way.",
        misfits=join(" ", misfits[:2]),
    )


def _fix_half_converted(
    written: list[Written], days: list[int], cited: Cited, order: str | None, policy: DatePolicy
) -> list[int]:
    """Excel, set to the other order, swaps day and month where it can and leaves the other dates as text."""
    converted = [index for index, date in enumerate(written) if "" in date.readings]
    if not 0 < len(converted) < len(written):
        return days
    swapped = list(days)
    for index in converted:
        year, month, day = written[index].readings[""]
        if day > 12:
            return days
        swapped[index] = datetime.date(year, day, month).toordinal()
    if np.abs(np.diff(swapped)).sum() >= np.abs(np.diff(days)).sum() / 2:
        return days
    if order:
        return swapped
    index = next(index for index in converted if swapped[index] != days[index])
    own = next(name for name in DATE_ORDERS if _ordinals(written, name) == days)
    remedy = Message(
        "Use the original download, or swap them back by naming the text's order with {option}.",
        option=Option("date_order", own),
    )
    raise _half_converted(cited(index), remedy if policy.has_order_option else _USE_ISO)


def _half_converted(cell: dict[str, Any], remedy: Message) -> InputError:
    return AmbiguousInput(
        "{place} holds {text}, but other dates are text, and a spreadsheet seems to have swapped day and "
        "month in those that it converted. {remedy}",
        remedy=remedy,
        **cell,
    )


def _as_typed(cells: list[object], written: list[Written], cited: Cited) -> list[int]:
    """Dates in no order of time, such as maturities. Only dots, or a day above 12, tell day from month."""
    by_order = zip(_ordinals(written, "dmy"), _ordinals(written, "mdy"), strict=True)
    readings = [
        {name: day for name, day in zip(("dmy", "mdy"), days, strict=True) if day} for days in by_order
    ]
    for index, date in enumerate(written):
        if not readings[index] or date.short_year or not date.has_day:
            raise InputError(
                "{place} is {text}, not a date with its day and whole year. Write it as YYYY-MM-DD.",
                **cited(index),
            )
    dotted = {index for index, cell in enumerate(cells) if _DOTTED.search(str(cell))}
    if all("dmy" in readings[index] for index in dotted):
        for index in dotted:
            readings[index].pop("mdy", None)
    else:
        dotted.clear()

    orders = [name for name in ("dmy", "mdy") if all(name in each for each in readings)]
    days = []
    for index, each in enumerate(readings):
        # One mistyped 03.13.2030 must not turn the other dates with dots month first.
        is_settled = orders and (orders != ["mdy"] or "." not in str(cells[index]))
        day, *others = {each[name] for name in (orders if is_settled else each)}
        if others:
            raise AmbiguousInput(
                "{place} is {text}, which may be day first or month first. Write it as YYYY-MM-DD.",
                **cited(index),
            )
        days.append(day)

    # As in `_fix_half_converted`: every stored date could have been swapped, and no text could have been.
    stored = [index for index, cell in enumerate(cells) if not isinstance(cell, str)]
    texts = [index for index, date in enumerate(written) if "" not in date.readings and index not in dotted]
    if texts and all(len(readings[index]) == 1 for index in texts):
        dates = {index: datetime.date.fromordinal(days[index]) for index in stored}
        if all(date.day <= 12 for date in dates.values()):
            for index in (index for index, date in dates.items() if date.day != date.month):
                raise _half_converted(cited(index), _USE_ISO)
    return days
