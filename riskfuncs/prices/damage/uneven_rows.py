"""Rows of text with fewer or more cells than the header: merely ragged, or with values that have slipped."""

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
from riskfuncs.tables.table import Table, spread

# Distances between logs of prices.
_ALIKE = 0.03
_LARGE_MOVE = 0.1
_OTHER_QUANTITY = 0.3


def refuse_slipped_rows(block: Block, labels: dict[int, str], width: int) -> None:
    """`width` is the header's number of cells. A slip anywhere among a row's prices moves the last one."""
    table = block.table
    roles = {column: meaning_of(label).role for column, label in labels.items() if column < width}
    prices = [column for column, role in roles.items() if role <= Role.BAR and column in block.numeric]
    widths = {table.widths[row] for row in block.rows}
    if not prices or widths == {width}:
        return
    if min(widths) > width and names_prices(labels[prices[-1]]):
        _check_short_header(block, prices[-1], min(widths) - width)
    if (
        max(widths) < width
        and len(prices) > 1
        and roles[prices[-2]] is Role.BAR
        and names_prices(labels[prices[-1]])
    ):
        _check_last_of_bar(block, *prices[-2:])
    if len(widths) > 1 and not _are_signed(block, prices, width):
        for rows in _rows_of_each_ticker(block, labels):
            _check_long_rows(table, rows, prices[-1], width)
            _check_short_rows(table, rows, prices, width)


def _are_signed(block: Block, prices: list[int], width: int) -> bool:
    """Returns, and yields about zero, change size from row to row, so a slip among them cannot be seen."""
    table = block.table
    # In a short row, a negative change may have slipped under the price.
    full = spread([row for row in block.rows if table.widths[row] >= width])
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
    if is_number(one) and is_number(other):
        return abs(math.log((rough_size(one) + 1e-9) / (rough_size(other) + 1e-9)))
    both_texts = not any(is_number(cell) or is_missing(cell) for cell in (one, other))
    return 0.0 if both_texts else math.inf


def _usually_apart(block: Block, one: int, other: int) -> float:
    """How far two columns lie from each other. NaN if no row has a number in both."""
    pairs = ([block.table.columns[column][row] for column in (one, other)] for row in spread(block.rows))
    return median([_apart(*pair) for pair in pairs if all(map(is_number, pair))] or [math.nan])


def _check_short_header(block: Block, last: int, surplus: int) -> None:
    """A further price after the last named one shows that a name may be missing before it."""
    if any(_usually_apart(block, last, last + step) < _LARGE_MOVE for step in range(1, surplus + 1)):
        raise InputError(
            f"Row {block.rows[0] + 1} and all below it have more cells than the header, so its names may "
            "stand over the wrong values. Give each column a header."
        )


def _check_last_of_bar(block: Block, bar: int, last: int) -> None:
    """With no full row to compare, a close far from its own low is the sign."""
    if _usually_apart(block, bar, last) > _OTHER_QUANTITY:
        raise InputError(_too_few(block.table, block.rows[0], last))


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
                    f"Row {row + 1} has more cells than the table has columns, and {quoted(further[row])} "
                    f"may belong in column {column + 1}. Remove the surplus cell, or give it a header."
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
            raise InputError(_too_few(table, row, filled[-1]))


def _too_few(table: Table, row: int, column: int) -> str:
    return (
        f"Row {row + 1} has fewer cells than the table has columns, and "
        f"{quoted(table.columns[column][row])} in column {column + 1} may belong further right. "
        "Add a separator for each missing value, in its place."
    )
