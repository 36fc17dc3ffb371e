"""Ranges that belong together row by row: side by side on a sheet, or by the dates of pandas Series."""

from dataclasses import replace
from functools import reduce

import numpy as np

from riskfuncs.arrays import DateArray
from riskfuncs.errors import InputError
from riskfuncs.formulas.ranges import Column
from riskfuncs.text import quoted

_MIN_SHARED_DATES = 0.5  # of the shortest Series
_CONFIDENCE_LEVELS = (0.9, 0.95, 0.975, 0.99, 0.995, 0.999, 90, 95, 97.5, 99, 99.5, 99.9)


def paired(*columns: Column) -> list[Column]:
    """The rows that are filled in every one of the columns. With an index of dates they are oldest first."""
    dated = [column for column in columns if column.index is not None]
    first = (dated or columns)[0]
    for other in columns:
        if other.index is None:
            _require_side_by_side(first, other)
    if dated and any(not np.array_equal(_index(first), _index(other), equal_nan=True) for other in dated):
        return _by_date(columns, first)
    if not dated:
        _refuse_header_beside_number(columns)
    shared = reduce(lambda rows, other: rows[np.isin(rows, other.rows)], columns, first.rows)
    if not len(shared):
        raise InputError(f"No row is filled in {_names(columns)} alike. Give ranges that stand side by side.")
    return [_only(column, column.rows, shared) for column in columns]


def _require_side_by_side(first: Column, other: Column) -> None:
    # A column that we gave back stops at the last filled row, so its range may be the shorter.
    if other.size != first.size and other.length != first.length:
        raise InputError(
            f"{first.name} has {first.size:,} rows and {other.name} has {other.size:,}. "
            "Give ranges of the same length, side by side."
        )


def _refuse_header_beside_number(columns: tuple[Column, ...]) -> None:
    """One range was selected with its header and the other without, so every row is paired with another."""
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
                    f"Row {row + 1} of {headed.name} is the header {quoted(text)}, but that of {other.name} "
                    "is a number, so the ranges seem to start on different rows. Select both with their "
                    "headers, or both without."
                )


def _by_date(columns: tuple[Column, ...], first: Column) -> list[Column]:
    """A plain list has the dates of the `first` Series. Times count only if a Series has several a day."""
    times = [_index(first if column.index is None else column)[column.rows] for column in columns]
    days = [each.astype("datetime64[D]") for each in times]
    keys = times if any(len(np.unique(each)) < len(each) for each in days) else days
    for column, own in zip(columns, keys, strict=True):
        dates, counts = np.unique(own, return_counts=True)
        for repeated in dates[counts > 1][:1]:
            raise InputError(
                f"The index of {column.name} repeats {np.datetime_as_string(repeated, 'auto')}, so it cannot "
                "be aligned by date. Keep one row for each date."
            )
    shared, shortest = reduce(np.intersect1d, keys), min(map(len, keys))
    if len(shared) < _MIN_SHARED_DATES * shortest:
        raise InputError(
            f"{_names(columns)} share only {len(shared):,} dates, though the shorter has {shortest:,}. Give "
            "Series of the same period, or their .to_numpy() to pair them row by row."
        )
    return [_only(column, own, shared) for column, own in zip(columns, keys, strict=True)]


def _only(column: Column, keys: np.ndarray, shared: np.ndarray) -> Column:
    """The column's values at the `shared` keys, in their order."""
    order = np.argsort(keys, kind="stable")
    kept = order[np.searchsorted(keys, shared, sorter=order)]
    rows = column.rows[kept]
    return replace(column, values=column.values[kept], rows=rows, skipped=int(rows.max()) + 1 - len(rows))


def _index(column: Column) -> DateArray:
    assert column.index is not None
    return column.index


def _names(columns: tuple[Column, ...]) -> str:
    return " and ".join(column.name for column in columns)
