"""A column of dates. The order of day and month is decided by the whole column, never by one cell."""

import datetime
from collections.abc import Callable, Sequence

import numpy as np

from riskfuncs.arrays import DateArray
from riskfuncs.errors import AmbiguousInput, InputError
from riskfuncs.parsing.dates import Written, counted_date, existing, unix_seconds, written_date
from riskfuncs.parsing.words import quoted

DATE_ORDERS = ("dmy", "mdy", "ymd")
_ORDINAL_OF_1970 = datetime.date(1970, 1, 1).toordinal()
_LATER_FROM_1904 = datetime.timedelta(days=1462)
_ORDER_NAMES = {"dmy": "day first", "mdy": "month first", "ymd": "year first"}

Place = Callable[[int], str]


def read_dates(
    cells: Sequence[object], place: Place, order: str | None = None, counts_from_1904: bool = False
) -> DateArray:
    """One day for each cell. `place` names a position for messages."""
    # A long table repeats each date for every ticker.
    first_seen: dict[object, int] = {}
    for position, cell in enumerate(cells):
        first_seen.setdefault(cell, position)
    distinct, positions = list(first_seen), list(first_seen.values())

    def holds(index: int) -> str:
        return f"{place(positions[index])} holds {quoted(distinct[index])}"

    written = [_readings(cell) for cell in distinct]
    if counts_from_1904:
        written = _from_1904(distinct, written, holds)
    days = _in_one_order(written, holds, order)
    days = _mend_half_converted(distinct, written, days, holds, order)
    ordinal_of = dict(zip(distinct, days, strict=True))
    return (np.array([ordinal_of[cell] for cell in cells]) - _ORDINAL_OF_1970).astype("datetime64[D]")


def _readings(cell: object) -> Written:
    return written_date(cell) or written_date(counted_date(cell)) or Written({})


def _from_1904(cells: list[object], written: list[Written], holds: Place) -> list[Written]:
    """Serials count as their workbook does, unless the weekends show that they were pasted from another."""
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
            f"{holds(index)}, which is ambiguous: {later[index]}, a weekend, in this workbook's 1904 date "
            f"system, or {usual[index]} in the usual one. Format the cells as dates, and check the year."
        )
    return [_readings(later[index]) if index in later else date for index, date in enumerate(written)]


def _ordinals(written: list[Written], order: str) -> list[int]:
    """The days under one order, with 0 for a date that does not exist."""
    days = (existing(date.readings.get("") or date.readings.get(order)) for date in written)
    return [day.toordinal() if day else 0 for day in days]


def _in_one_order(written: list[Written], holds: Place, order: str | None) -> list[int]:
    possible = {name for date in written for name in date.readings}
    orders = [order] if order else [name for name in DATE_ORDERS if name in possible] or ["ymd"]
    readings = {name: _ordinals(written, name) for name in orders}
    whole = {name: days for name, days in readings.items() if all(days)}
    if any(date.short_year for date in written):
        whole = _without_yearly_steps(whole, readings)
    if not whole:
        raise _refusal(readings, holds, order)

    days, *others = whole.values()
    for other in others:
        if other != days:
            index = next(index for index, day in enumerate(days) if day != other[index])
            raise AmbiguousInput(
                f"{holds(index)}, which is ambiguous: the dates can be read "
                f"{' or '.join(_ORDER_NAMES[name] for name in whole)}. "
                f"Say which with {' or '.join(f'--date-order {name}' for name in whole)}."
            )
    return days


def _without_yearly_steps(
    whole: dict[str, list[int]], readings: dict[str, list[int]]
) -> dict[str, list[int]]:
    """With two-digit years, taking the day for the year makes the rows leap a year at a time."""
    steps = {name: np.median(np.abs(np.diff(days))) for name, days in readings.items() if len(days) > 2}
    if not steps or min(steps.values()) > 31:
        return whole
    return {name: days for name, days in whole.items() if steps[name] < 300}


def _refusal(readings: dict[str, list[int]], holds: Place, order: str | None) -> InputError:
    for index, days in enumerate(zip(*readings.values(), strict=True)):
        if not any(days):
            under = f" under --date-order {order}" if order else ""
            return InputError(f"{holds(index)}, which is not a date{under}. Correct it.")
    misfits = [
        f"{holds(days.index(0))}, which cannot be {_ORDER_NAMES[name]}."
        for name, days in readings.items()
        if 0 in days
    ]
    return InputError(f"The dates are not all in one order. {' '.join(misfits[:2])} Write them all one way.")


def _mend_half_converted(
    cells: list[object], written: list[Written], days: list[int], holds: Place, order: str | None
) -> list[int]:
    """Excel, set to the other order, swaps day and month where it can and leaves the other dates as text."""
    converted = [index for index, date in enumerate(written) if "" in date.readings]
    if not 0 < len(converted) < len(cells):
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
    raise AmbiguousInput(
        f"{holds(index)}, but other dates are text, and a spreadsheet seems to have swapped day and month in "
        "those that it converted. Use the original download, or swap them back by naming the text's order "
        f"with --date-order {own}."
    )
