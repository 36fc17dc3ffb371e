"""Rows of text with fewer or more cells than the header: only ragged, or with misaligned values."""

import math
from bisect import bisect
from collections.abc import Iterable
from statistics import median

from riskfuncs.errors import InputError
from riskfuncs.parsing.numbers import is_missing, is_negative, is_number, rough_size
from riskfuncs.parsing.vocabulary import Role, meaning_of, names_prices
from riskfuncs.parsing.words import quoted
from riskfuncs.prices.detect.block import Block
from riskfuncs.prices.detect.tickers import ticker_columns
from riskfuncs.tables.table import Table, sample_of

# Distances between logs of prices.
_ALIKE = 0.03
_LARGE_MOVE = 0.1
_OTHER_QUANTITY = 0.3


def refuse_misaligned_rows(block: Block, labels: dict[int, str], width: int) -> None:
    """Raise if a row's last price is in the wrong column. `width` is the header's number of cells."""
    table = block.table
    roles = {column: meaning_of(label).role for column, label in labels.items() if column < width}
    prices = [column for column, role in roles.items() if role <= Role.BAR and column in block.numeric]
    widths = {table.widths[row] for row in block.rows}
    if not prices or widths == {width}:
        return
    if min(widths) > width and names_prices(labels[prices[-1]]):
        _check_short_header(block, prices[-1], min(widths) - width)
    # Where every row is short, the close must lie near the open, high or low before it.
    ends_in_close = len(prices) > 1 and roles[prices[-2]] is Role.BAR and names_prices(labels[prices[-1]])
    if max(widths) < width and ends_in_close and _usually_apart(block, *prices[-2:]) > _OTHER_QUANTITY:
        raise _too_few(table, block.rows[0], prices[-1])
    if len(widths) > 1 and not _are_signed(block, prices, width):
        for rows in _rows_of_each_ticker(block, labels):
            _check_long_rows(table, rows, prices[-1], width)
            _check_short_rows(table, rows, prices, width)


def _are_signed(block: Block, prices: list[int], width: int) -> bool:
    """Whether the values are returns or may be negative. Their size then shows no misalignment."""
    table = block.table
    # In a short row, a negative change may have moved under the price.
    full = sample_of([row for row in block.rows if table.widths[row] >= width])
    return bool(block.options.returns) or any(
        is_negative(table.columns[column][row]) for row in full for column in prices
    )


def _rows_of_each_ticker(block: Block, labels: dict[int, str]) -> Iterable[list[int]]:
    columns = [block.table.columns[column] for column in ticker_columns(block, labels)]
    groups: dict[tuple[object, ...], list[int]] = {}
    for row in block.rows:
        groups.setdefault(tuple(cells[row] for cells in columns), []).append(row)
    return groups.values()


def _apart(one: object, other: object) -> float:
    """The absolute log ratio of two numbers. 0 for two texts, and infinite for any other pair."""
    if is_number(one) and is_number(other):
        return abs(math.log((rough_size(one) + 1e-9) / (rough_size(other) + 1e-9)))
    both_texts = not any(is_number(cell) or is_missing(cell) for cell in (one, other))
    return 0.0 if both_texts else math.inf


def _usually_apart(block: Block, one: int, other: int) -> float:
    """How far two columns lie from each other. NaN if no row has a number in both."""
    pairs = ([block.table.columns[column][row] for column in (one, other)] for row in sample_of(block.rows))
    return median([_apart(*pair) for pair in pairs if all(map(is_number, pair))] or [math.nan])


def _check_short_header(block: Block, last: int, surplus: int) -> None:
    """A further price after the last named one shows that a name may be missing before it."""
    if any(_usually_apart(block, last, last + step) < _LARGE_MOVE for step in range(1, surplus + 1)):
        raise InputError(
            "Row {row} and all below it have more cells than the header, so its names may stand over the "
            "wrong values. Give each column a header.",
            row=block.rows[0] + 1,
        )


def _check_long_rows(table: Table, rows: list[int], column: int, width: int) -> None:
    cells = table.columns[column]
    whole = [row for row in rows if table.widths[row] == width and not is_missing(cells[row])]
    for row in rows if whole else []:
        surplus, near = table.widths[row] - width, whole[max(bisect(whole, row) - 1, 0)]
        # Text after a row that ends in a number is a remark, and has pushed nothing.
        if surplus <= 0 or _apart(table.columns[width][row], table.columns[width - 1][near]) == math.inf:
            continue
        closer = min(_LARGE_MOVE, max(_apart(cells[row], cells[near]), _ALIKE))
        for further in table.columns[column + 1 : column + 1 + surplus]:
            if is_number(further[row]) and _apart(further[row], cells[near]) < closer:
                raise InputError(
                    "Row {row} has more cells than the table has columns, and {text} may belong in column "
                    "{column}. Remove the surplus cell, or give it a header.",
                    row=row + 1,
                    text=quoted(further[row]),
                    column=column + 1,
                )


def _check_short_rows(table: Table, rows: list[int], prices: list[int], width: int) -> None:
    """Within a run of short rows each is like the one before, so only the run's ends are checked."""
    rows = [row for row in rows if not all(is_missing(table.columns[column][row]) for column in prices)]
    for index, row in enumerate(rows):
        if table.widths[row] >= width:
            continue
        around = [*rows[max(index - 1, 0) : index], *rows[index + 1 : index + 2]]
        fuller = [other for other in around if table.widths[other] > table.widths[row]]
        if not fuller:
            continue
        filled = [column for column in prices if not is_missing(table.columns[column][row])]
        cells = table.columns[filled[-1]]
        fuller = [other for other in fuller if not is_missing(cells[other])]
        if not fuller:
            continue

        # If the gap lies inside the row, its values belong this many columns further right.
        lacking = min(table.widths[other] for other in fuller) - table.widths[row]
        further = table.columns[filled[-1] + lacking]
        own = min(_apart(cells[row], cells[other]) for other in fuller)
        if own <= _ALIKE:
            continue
        moved = min(_apart(cells[row], further[other]) for other in fuller)
        if own > (moved if own > _LARGE_MOVE else 5 * moved):
            raise _too_few(table, row, filled[-1])


def _too_few(table: Table, row: int, column: int) -> InputError:
    return InputError(
        "Row {row} has fewer cells than the table has columns, and {text} in column {column} may belong "
        "further right. Add a separator for each missing value, in its place.",
        row=row + 1,
        text=quoted(table.columns[column][row]),
        column=column + 1,
    )
