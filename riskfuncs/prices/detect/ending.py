"""How the last dated rows of a table differ in looks from those above them."""

import re
from collections.abc import Callable
from typing import NamedTuple

from riskfuncs.i18n import Message
from riskfuncs.parsing.headings import words_of
from riskfuncs.parsing.numbers import is_missing, is_number
from riskfuncs.parsing.vocabulary import FOOTER_QUALIFIERS, FOOTER_WORDS, KNOWN_WORDS
from riskfuncs.tables.table import Table, text_of

_FOOTER_ROWS = 5
_ROWS_COMPARED = 20
_COLUMNS_OF_ONE_SERIES = 7
# "Grand total" is a label, but "average of bids" is a remark on a price.
_LABEL_WORDS = FOOTER_WORDS | KNOWN_WORDS | FOOTER_QUALIFIERS
_WORD_OR_NUMBER = re.compile(r"[^\W_]+")


class Ending(NamedTuple):
    labels: dict[int, tuple[int, object]]
    """The column and cell of a word such as "Total", by position among the dated rows."""
    stands_apart: bool = False
    """Undated rows come just before the last dated row, unlike further up."""
    oddity: Message | None = None
    """What else is odd about such a row."""


def ending_of(table: Table, rows: list[int], date_column: int, columns: list[int]) -> Ending:
    labels = {
        position: (column, cell)
        for position in range(max(len(rows) - _FOOTER_ROWS, 1), len(rows))
        for column in columns
        if _is_label(cell := table.columns[column][rows[position]])
        # A status such as "Downloaded" runs on from further up.
        and cell != table.columns[column][rows[max(len(rows) - _FOOTER_ROWS - 1, 0)]]
    }
    if len(rows) < 3 or rows[-1] == rows[-2] + 1:
        return Ending(labels)
    above = range(max(len(rows) - 1 - _ROWS_COMPARED, 1), len(rows) - 1)

    def is_unusual(look: Callable[[int], object]) -> bool:
        return 4 * list(map(look, above)).count(look(len(rows) - 1)) < len(above)

    def spelling(position: int) -> str:
        date = text_of(table.columns[date_column][rows[position]]).removesuffix(" 00:00:00")
        return _WORD_OR_NUMBER.sub("0", date)

    def kinds(position: int) -> list[tuple[bool, bool]]:
        cells = (table.columns[column][rows[position]] for column in columns)
        return [(is_missing(cell), is_number(cell)) for cell in cells]

    between = [
        table.columns[each][row] for row in range(rows[-2] + 1, rows[-1]) for each in (date_column, *columns)
    ]
    if not is_unusual(lambda position: rows[position] - rows[position - 1]):
        return Ending(labels)
    if any(map(_is_label, between)):
        return Ending(labels, True, Message("it follows a footer's heading"))
    # Among many series, some often lack the latest price.
    is_unlike = is_unusual(spelling) or (len(columns) <= _COLUMNS_OF_ONE_SERIES and is_unusual(kinds))
    return Ending(labels, True, Message("it is written unlike the rows above") if is_unlike else None)


def _is_label(cell: object) -> bool:
    words = [word for word in words_of(cell) if not word.isdecimal()] if isinstance(cell, str) else []
    return not FOOTER_WORDS.isdisjoint(words) and all(word in _LABEL_WORDS for word in words)
