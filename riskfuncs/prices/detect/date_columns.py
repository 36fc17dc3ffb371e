"""Which columns of a table hold the dates of its prices."""

from collections.abc import Sequence
from dataclasses import replace
from itertools import pairwise

import numpy as np

from riskfuncs.errors import InputError
from riskfuncs.parsing.dates import counted_date, is_date, written_date
from riskfuncs.parsing.headings import words_of
from riskfuncs.parsing.numbers import is_missing, is_number
from riskfuncs.parsing.vocabulary import DATE_WORDS, OTHER_DATE_WORDS, YEAR_MONTH_DAY_WORDS, has_word
from riskfuncs.parsing.words import fold, plain, quoted
from riskfuncs.tables.dates import count_written_dates, has_written_dates
from riskfuncs.tables.table import TOP_ROWS, Column, Table, sample_of, text_of

_MIN_YEAR_WITHOUT_HEADER = 1950


class SeveralDateColumns(InputError):
    """Several `columns` may date the same prices. The reader adds which of them can be chosen."""

    columns: Sequence[int] = ()


def find_date_columns(table: Table, wanted: str | None) -> list[int]:
    if wanted is not None:
        return _named(table, wanted)
    samples = [[*cells[:TOP_ROWS], *sample_of(cells[TOP_ROWS:])] for cells in table.columns]
    counts = [count_written_dates(sample) for sample in samples]
    most = max(counts, default=0)
    written = [index for index, count in enumerate(counts) if count and count >= min(most, max(3, most / 10))]
    found = written if most > 2 else _counted(table) or written
    found = sorted({*found, *_with_same_header(table, found)})
    return _of_prices(table, found, samples) if len(found) > 1 else found


def possible_date_columns(table: Table) -> list[int]:
    """The columns to suggest as dates. A price may have the size of a serial, but prices are not sorted."""
    samples = dict(enumerate(map(sample_of, table.columns)))
    written = [index for index, sample in samples.items() if count_written_dates(sample)]
    days = {index: list(filter(None, map(counted_date, sample))) for index, sample in samples.items()}
    in_order = [index for index, each in days.items() if len(each) > 1 and sorted(each) in (each, each[::-1])]
    return written or sorted({*_counted(table), *in_order})


def joined_date_parts(table: Table) -> Table:
    """Year, month and day in three columns become one column of dates, unless there is one already."""
    for row in range(min(TOP_ROWS, table.height)):
        headers = [plain(text_of(cells[row])) for cells in table.columns[:TOP_ROWS]]
        found = [
            [index for index, header in enumerate(headers) if header in known]
            for known in YEAR_MONTH_DAY_WORDS
        ]
        if all(found) and not has_written_dates(table):
            year, month, day = (indices[0] for indices in found)
            parts = zip(table.columns[year], table.columns[month], table.columns[day], strict=True)
            dates = [" ".join(map(text_of, each)) for each in parts]
            columns = list(table.columns)
            columns[year], columns[month], columns[day] = dates, [None] * table.height, [None] * table.height
            return replace(table, columns=columns)
    return table


def _with_same_header(table: Table, found: list[int]) -> list[int]:
    """Columns headed like a column of dates, though theirs are few or are stored in another way."""
    headers = {header for index in found if has_word(header := _header(table.columns[index]), DATE_WORDS)}
    return [
        index
        for index, cells in enumerate(table.columns)
        if headers.intersection(cells[:TOP_ROWS]) and any(map(is_date, cells[:TOP_ROWS]))
    ]


def _named(table: Table, wanted: str) -> list[int]:
    for index, cells in enumerate(table.columns):
        if fold(wanted) in (
            fold(cell) for cell in cells[:TOP_ROWS] if isinstance(cell, str) and not is_number(cell)
        ):
            return [index]
    return [index for index in range(len(table.columns)) if str(index + 1) == wanted.strip()]


def _header(cells: Column) -> str:
    """The last text above a column's first date."""
    header = ""
    for cell in cells:
        if is_date(cell):
            break
        header = text_of(cell) or header
    return header


def _counted(table: Table) -> list[int]:
    """The columns of Excel serials or Unix times, by their header or steps: a price may be 45000 too."""
    named, stepping = [], []
    for index, cells in enumerate(table.columns):
        sample = [cell for cell in sample_of(cells) if is_number(cell)]
        if not sample or 10 * sum(counted_date(cell) is not None for cell in sample) < 9 * len(sample):
            continue
        if has_word(_header(cells), DATE_WORDS):
            named.append(index)
        elif _may_be_days(sample) and _steps_like_days(cells):
            stepping.append(index)
    return named or stepping


def _may_be_days(sample: Column) -> bool:
    """A quick test that saves a full pass over prices: dates are whole numbers, or else sorted."""
    days = [day for cell in sample if (day := counted_date(cell))]
    return all(text_of(cell).isdecimal() for cell in sample) or sorted(days) in (days, days[::-1])


def _steps_like_days(cells: Column) -> bool:
    days = [day for cell in cells if (day := counted_date(cell))]
    if len(days) < 3 or min(days).year < _MIN_YEAR_WITHOUT_HEADER:
        return False
    ordinals = np.array([day.toordinal() for day in days])
    steps = np.diff(ordinals)
    if np.all(steps >= 0) or np.all(steps <= 0):
        return bool(steps.any() and np.median(np.abs(steps[steps != 0])) <= 31)
    # Shuffled dates never repeat, and most have a neighbour in the calendar.
    sorted_steps = np.diff(np.sort(ordinals))
    return bool(sorted_steps.all() and np.mean(sorted_steps == 1) > 0.6)


def _of_prices(table: Table, found: list[int], samples: list[list[object]]) -> list[int]:
    """Of several date columns, those that date prices: not a maturity, and not a second spelling."""
    headers = {index: _header(table.columns[index]) for index in found}
    found = [index for index in found if not has_word(headers[index], OTHER_DATE_WORDS)] or found
    found = [index for index in found if len(set(filter(is_date, samples[index]))) > 1] or found

    def has_numbers(start: int, end: int) -> bool:
        return any(
            2 * sum(map(is_number, sample)) > sum(not is_missing(cell) for cell in sample)
            for index, sample in enumerate(samples[start:end], start)
            if index not in headers
        )

    # Date columns with no numbers between them compete for the same prices.
    candidates = [[found[0]]]
    for left, right in pairwise(found):
        if has_numbers(left, right):
            candidates.append([])
        candidates[-1].append(right)
    if len(candidates) > 1 and not has_numbers(found[-1], len(samples)):
        last = candidates.pop()
        if has_numbers(0, found[0]):
            candidates = [[index for group in (*candidates, last) for index in group]]
    return [_chosen_among(group, headers, samples) for group in candidates]


def _chosen_among(candidates: list[int], headers: dict[int, str], samples: list[list[object]]) -> int:
    def days(index: int) -> list[set[object]]:
        return [set(date.readings.values()) for cell in samples[index] if (date := written_date(cell))]

    def agree(one: int, other: int) -> bool:
        return all(mine & theirs for mine, theirs in zip(days(one), days(other), strict=False))

    if all(agree(candidates[0], other) for other in candidates[1:]):
        return candidates[0]
    plainly_named = [
        index for index in candidates if headers[index] and set(words_of(headers[index])) <= DATE_WORDS
    ]
    if len(plainly_named) == 1:
        return plainly_named[0]
    listed = ", ".join(f"{index + 1} {quoted(headers[index])}" for index in candidates[:10])
    error = SeveralDateColumns("Several columns hold dates: {columns}.", columns=listed)
    error.columns = candidates
    raise error
