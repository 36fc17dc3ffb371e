"""Telling a sheet of notes or contents from one of prices, though both may hold dates and numbers."""

import re
from itertools import islice

import numpy as np

from riskfuncs.parsing.date_order import DATE_ORDERS
from riskfuncs.parsing.dates import is_date, readings_of
from riskfuncs.parsing.numbers import is_number
from riskfuncs.tables.dates import has_dates_across
from riskfuncs.tables.table import Column, Row, Table, text_of

MAX_NOTE_ROWS = 5
_MAX_LIST_ROWS = 200
_WORD = re.compile(r"[^\W\d_]{2,}")


def rows_with_figures(table: Table) -> list[Row]:
    """The first rows that could hold a date and a price."""
    rows = (
        row
        for row in zip(*table.columns, strict=True)
        if any(map(is_number, row)) and sum(is_number(cell) or is_date(cell) for cell in row) > 1
    )
    return list(islice(rows, _MAX_LIST_ROWS))


def is_notes(table: Table) -> bool:
    """Whether the table holds only a few dated figures, or a list that describes another item in each row."""
    if has_dates_across(table, MAX_NOTE_ROWS + 1):
        return False
    rows = rows_with_figures(table)
    if len(rows) <= MAX_NOTE_ROWS:
        return True
    columns = list(zip(*rows, strict=True))
    days = [_days(cells) for cells in columns if 2 * sum(map(is_date, cells)) > len(cells)]
    is_series = any(len(each) > MAX_NOTE_ROWS and np.median(np.diff(each)) <= 31 for each in days)
    if is_series or not days or len(rows) == _MAX_LIST_ROWS:
        return False
    return max(map(len, days)) == 1 or any(map(_describes_each_row, columns))


def _days(cells: Column) -> list[int]:
    """The distinct days, under the order of day and month that fits the most."""
    dates = list(map(readings_of, cells))
    readings = ({day.toordinal() for date in dates if (day := date.day(order))} for order in DATE_ORDERS)
    fullest = max(readings, key=len)
    return sorted(fullest)


def _describes_each_row(cells: Column) -> bool:
    texts = {text_of(cell) for cell in cells if not is_date(cell) and not is_number(cell)}
    return 10 * sum(bool(_WORD.search(text)) for text in texts) >= 8 * len(cells)
