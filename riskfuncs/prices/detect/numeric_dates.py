"""Dates that only their whole column tells from other numbers: early Unix times, and dates without a dot."""

import datetime
import re
from dataclasses import replace
from itertools import pairwise
from statistics import mode

from riskfuncs.parsing.dates import SECONDS_A_DAY, UnixTime, is_date, unix_seconds
from riskfuncs.parsing.numbers import is_number
from riskfuncs.parsing.vocabulary import SURE_DATE_WORDS, has_word
from riskfuncs.prices.detect.date_columns import find_date_columns
from riskfuncs.prices.options import ReadOptions
from riskfuncs.tables.dates import has_written_dates, with_lost_dot
from riskfuncs.tables.table import TOP_ROWS, Column, Table, sample_of, text_of

_WHOLE = re.compile(r"(-?\d{1,19})(?:\.0+)?", re.ASCII)
_UNIX_EPOCH = UnixTime(1970, 1, 1, tzinfo=datetime.UTC)
_UNIX_SECONDS = (-5.4e9, 4.1e9)  # 1799 to 2099


def restored_dates(table: Table, options: ReadOptions) -> Table:
    """The table with such numbers turned into dates."""
    named = [] if options.date_column is None else find_date_columns(table, options.date_column)
    is_undated = options.date_column is None and not has_written_dates(table)
    columns = list(table.columns)
    for index, cells in enumerate(columns):
        may_be_dates = index in named or is_undated
        labels = (cell for cell in cells[:TOP_ROWS] if isinstance(cell, str) and not cell[-1:].isdigit())
        is_headed = index in named or any(has_word(label, SURE_DATE_WORDS) for label in labels)
        dates = _early_unix_times(cells) if may_be_dates else {}
        if not dates and (may_be_dates or is_headed):
            dates = _with_both_dots(cells, is_headed)
        if dates:
            columns[index] = [dates.get(cell, cell) for cell in cells]
    return replace(table, columns=columns)


def _with_both_dots(cells: Column, is_headed: bool) -> dict[object, object]:
    sample = sample_of(cells)
    numbers = [cell for cell in sample if is_number(cell) and not is_date(cell)]
    dates = set(filter(None, map(with_lost_dot, numbers)))
    is_majority = 2 * len(numbers) > sum(map(is_date, sample))
    if is_majority and 10 * sum(bool(with_lost_dot(cell)) for cell in numbers) < 8 * len(numbers):
        return {}
    # Without a header, 1.112 is a price and not a day of the year 2000.
    if not is_headed and not (is_majority and sum(not date.endswith("00") for date in dates) > 2):
        return {}
    # A lone one among whole dates may be mistyped, so it must show its whole year.
    return {
        cell: date
        for cell in set(cells)
        if (date := with_lost_dot(cell)) and (is_majority or text_of(cell).endswith(date[-4:]))
    }


def _early_unix_times(cells: Column) -> dict[object, object]:
    """Each cell's time, if some lie before 1973. Their unit shows only in the steps of whole days."""
    if not any(step % SECONDS_A_DAY == 0 for step in _steps(_counts([*cells[:TOP_ROWS], *sample_of(cells)]))):
        return {}
    counts = _counts(cells)
    steps = _steps(counts)
    for unit in (10**9, 10**6, 10**3, 1):
        if 2 * sum(step % (unit * SECONDS_A_DAY) == 0 for step in steps) > len(steps):
            seconds = {cell: count / unit for cell, count in counts.items()}
            if all(unix_seconds(cell) is not None and time >= 1e8 for cell, time in seconds.items()):
                return {}
            # A row count in a footer is no time of 1 January 1970.
            usual = mode(int(time % 60) for time in seconds.values())
            return {
                cell: _UNIX_EPOCH + datetime.timedelta(seconds=time)
                for cell, time in seconds.items()
                if _UNIX_SECONDS[0] < time < _UNIX_SECONDS[1] and (int(time % 60) == usual or time >= 1e8)
            }
    return {}


def _counts(cells: Column) -> dict[object, int]:
    return {cell: int(match[1]) for cell in set(cells) if (match := _WHOLE.fullmatch(text_of(cell)))}


def _steps(counts: dict[object, int]) -> list[int]:
    return [later - earlier for earlier, later in pairwise(sorted(set(counts.values())))]
