"""Rows of numbers above or below a table that have no date, and are neither its header nor its footer."""

from itertools import takewhile

from riskfuncs.errors import InputError
from riskfuncs.i18n import Message
from riskfuncs.parsing.numbers import is_error, is_missing, is_number, rough_size
from riskfuncs.parsing.vocabulary import DATE_WORDS, FOOTER_WORDS, KNOWN_WORDS, has_word
from riskfuncs.tables.table import Table, text_of

_MAX_OTHER_ROWS = 2  # totals below, or tenors and multipliers above
_NEAR = 1.25


def undated_rows(table: Table, rows: list[int], date_column: int, numeric: set[int]) -> list[int]:
    """The undated rows around the dated `rows`. One with an error for a date counts whatever its values."""
    dates = table.columns[date_column]

    def values(row: int) -> list[object]:
        return [cell for column in numeric if not is_missing(cell := table.columns[column][row])]

    def is_undated(row: int) -> bool:
        lacks_date = is_missing(dates[row]) or is_error(dates[row])
        return lacks_date and all(is_number(cell) or is_error(cell) for cell in values(row))

    def is_footer(row: int) -> bool:
        return any(has_word(text_of(cells[row]), FOOTER_WORDS) for cells in table.columns)

    def count_near(row: int, dated: int) -> int:
        pairs = ([table.columns[column][each] for each in (row, dated)] for column in numeric)
        sizes = (sorted(map(rough_size, pair)) for pair in pairs if all(map(is_number, pair)))
        return sum(large <= _NEAR * small for small, large in sizes)

    top = list(takewhile(is_undated, range(rows[0] - 1, -1, -1)))
    above = [row for row in top if values(row)]
    rest = [
        row
        for row in range(rows[-1] + 1, table.height)
        if any(map(is_number, values(row))) and not is_footer(row)
    ]
    below = list(filter(is_undated, rest))
    # Neither "today" nor a mistyped date is a statistic such as "Max".
    mislabelled = [
        row for row in rest if not has_word(text_of(dates[row]), KNOWN_WORDS) and count_near(row, rows[-1])
    ]
    errors = [row for row in (*above, *below) if is_error(dates[row])]
    above = [row for row in above if any(map(is_number, values(row)))]
    header = rows[0] - len(top) - 1
    # With no header further up, a row of tenors or numeric codes is the header itself.
    needed = 1 if header >= 0 and has_word(text_of(dates[header]), DATE_WORDS) else len(numeric) / 2
    if len(above) <= _MAX_OTHER_ROWS:
        above = [row for row in above if count_near(row, rows[0]) >= needed]
    if len(below) <= _MAX_OTHER_ROWS:
        below = [row for row in below if count_near(row, rows[-1])]
    return sorted({*above, *below, *mislabelled, *errors})


def error_cell(table: Table, row: int, column: int, wanted: Message) -> InputError:
    return InputError(
        "{place} holds {text}, a spreadsheet error, where {wanted} belongs. Type it in, or recalculate the "
        "sheet where its formulas work and save the values.",
        **table.cited(row, column),
        wanted=wanted,
    )
