"""Ranges that belong together row by row: side by side on a sheet, or by the dates of pandas Series."""

from dataclasses import replace
from functools import reduce

import numpy as np

from riskfuncs.arrays import DateArray
from riskfuncs.errors import InputError
from riskfuncs.formulas.cells.ranges import Column
from riskfuncs.i18n import Message, join
from riskfuncs.parsing.words import quoted

_MIN_SHARED_DATES = 0.5  # of the shortest Series
_CONFIDENCE_LEVELS = (0.9, 0.95, 0.975, 0.99, 0.995, 0.999, 90, 95, 97.5, 99, 99.5, 99.9)


def paired(*columns: Column) -> list[Column]:
    """The rows that are filled in every one of the columns. With an index of dates they are oldest first."""
    dated = [column for column in columns if column.index is not None]
    first = (dated or columns)[0]
    for other in columns:
        if other.index is None:
            _require_side_by_side(first, other)
    if differ_in_dates(*columns):
        return _by_date(columns, first)
    if not dated:
        _refuse_header_beside_number(columns)
    shared = first.rows
    for other in columns:
        if not np.array_equal(other.rows, shared):
            shared = shared[np.isin(shared, other.rows)]
    if not len(shared):
        raise InputError(
            "No row is filled in {names} alike. Give ranges that stand side by side.", names=_names(columns)
        )
    return [_only(column, column.rows, shared) for column in columns]


def paired_with_dates(dates: Column, prices: Column) -> list[Column]:
    """As `paired`, but a price with no date is refused."""
    dates, dated = paired(dates, prices)
    if len(dated.rows) < len(prices.rows):
        place = prices.place(int(np.isin(prices.rows, dated.rows).argmin()))
        raise InputError("{place} has no date. Fill in the date, or clear the price.", place=place)
    return [dates, dated]


def differ_in_dates(*columns: Column) -> bool:
    dates = [column.index.local for column in columns if column.index is not None]
    return not all(np.array_equal(each, dates[0], equal_nan=True) for each in dates)


def _require_side_by_side(first: Column, other: Column) -> None:
    # A column that we gave back stops at the last filled row, so its range may be the shorter.
    if other.size != first.size and other.length != first.length:
        raise InputError(
            "{first} has {first_rows:,} rows and {other} has {other_rows:,}. "
            "Give ranges of the same length, side by side.",
            first=first.name,
            first_rows=first.size,
            other=other.name,
            other_rows=other.size,
        )


def _refuse_header_beside_number(columns: tuple[Column, ...]) -> None:
    """If only one range was selected with its header, every row would be paired with the wrong one."""
    for headed in columns:
        if headed.header is None:
            continue
        row, text = headed.header
        for other in columns:
            if other.rows[0] > row or row not in other.rows:
                continue
            value = other.values[np.searchsorted(other.rows, row)]
            if other.values.dtype.kind == "M" or value not in _CONFIDENCE_LEVELS:  # "99%" heads a VaR
                raise InputError(
                    "Row {row} of {name} is the header {text}, but that of {other} is a number, so the "
                    "ranges seem to start on different rows. Select both with their headers, or both "
                    "without.",
                    row=row + 1,
                    name=headed.name,
                    text=quoted(text),
                    other=other.name,
                )


def _by_date(columns: tuple[Column, ...], first: Column) -> list[Column]:
    keys = _dates_to_match(columns, first)
    for column, own in zip(columns, keys, strict=True):
        dates, counts = np.unique(own, return_counts=True)
        for repeated in dates[counts > 1][:1]:
            raise InputError(
                "The index of {name} repeats {date}, so it cannot be aligned by date. "
                "Keep one row for each date.",
                name=column.name,
                date=repeated
                if repeated == repeated.astype("M8[D]")
                else np.datetime_as_string(repeated, "auto"),
            )
    shared, shortest = reduce(np.intersect1d, keys), min(map(len, keys))
    if len(shared) < _MIN_SHARED_DATES * shortest:
        raise InputError(
            "{names} share only {shared:,} dates, though the shorter has {shortest:,}. Give Series of the "
            "same period, or their .to_numpy() to pair them row by row.",
            names=_names(columns),
            shared=len(shared),
            shortest=shortest,
        )
    return [_only(column, own, shared) for column, own in zip(columns, keys, strict=True)]


def _only(column: Column, keys: np.ndarray, shared: np.ndarray) -> Column:
    """The column's values at the `shared` keys, in their order."""
    order = np.argsort(keys, kind="stable")
    kept = order[np.searchsorted(keys, shared, sorter=order)]
    rows = column.rows[kept]
    return replace(column, values=column.values[kept], rows=rows, skipped=int(rows.max()) + 1 - len(rows))


def _dates_to_match(columns: tuple[Column, ...], first: Column) -> list[DateArray]:
    """Each value's local day, or its time if a Series has several a day. A plain list has `first`'s dates."""
    assert first.index is not None
    indexes = [(column.index or first.index, column.rows) for column in columns]
    instants = [index.utc[rows] for index, rows in indexes if index.utc is not None]
    shared = reduce(np.intersect1d, instants) if len(instants) == len(columns) else np.empty(0)
    if len(shared) >= _MIN_SHARED_DATES * min(len(column.rows) for column in columns):
        return instants  # one instant can fall on two days in two time zones
    times = [index.local[rows] for index, rows in indexes]
    days = [each.astype("datetime64[D]") for each in times]
    return times if any(len(np.unique(each)) < len(each) for each in days) else days


def _names(columns: tuple[Column, ...]) -> Message:
    return join(Message(" and "), (column.name for column in columns))
