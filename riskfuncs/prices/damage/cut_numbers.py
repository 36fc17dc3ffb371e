"""Numbers that their own comma has cut in two, in rows that still fit under the header."""

import re
from collections.abc import Iterable
from itertools import pairwise

from riskfuncs.errors import InputError
from riskfuncs.i18n import Message, join
from riskfuncs.parsing.numbers import is_number
from riskfuncs.parsing.vocabulary import NOTE_WORDS, meaning_of, names_prices, plain
from riskfuncs.parsing.words import quoted
from riskfuncs.prices.detect.block import Block
from riskfuncs.tables.table import Column, Table, sample_of, text_of

_THOUSANDS = re.compile(r"[^\d.]{0,4}[1-9]\d{0,2}")
_BELOW_THOUSAND = re.compile(r"\d{3}(?:\.\d+)?\D{0,4}")
WHOLE = re.compile(r"[^\d.]{0,4}\d+(?:\.\d{3})*")
CUT_ADVICE = Message("Put such numbers in quotes, or separate the cells with semicolons.")

_Pairs = dict[int, tuple[str, str]]
"""The texts of two neighbouring columns, by row."""


def refuse_spilled_numbers(block: Block, header: int) -> None:
    """Raise if the second half of a number such as 1,234.50 has landed in a spare column."""
    for column in sorted(block.numeric & {column - 1 for column in block.columns}):
        label, next_label = block.label(header, column), block.label(header, column + 1)
        is_note = plain(next_label) in NOTE_WORDS
        some = _pairs(block.table, column, sample_of(block.rows)).values()
        if not is_note and not any(_THOUSANDS.fullmatch(a) and _BELOW_THOUSAND.fullmatch(b) for a, b in some):
            continue
        pairs = _pairs(block.table, column, block.rows)
        cut = _halves_in_notes(pairs) if is_note and column + 1 in block.numeric else []
        # A policy rate of 45 may stand beside a price of 234.50, if that has a name of its own.
        is_spare = is_note or not meaning_of(next_label).rest
        if cut := cut or _thousands_apart(pairs, names_prices(label), is_spare):
            raise cut_in_two(block.table, cut[0], column)


def cut_in_two(table: Table, row: int, column: int, *advice: Message) -> InputError:
    left, right = _pairs(table, column, [row])[row]
    return InputError(
        "{place} holds {left}, and the next cell {right}: a comma inside a number seems to have cut it in "
        "two. {advice}",
        place=table.place(row, column),
        left=quoted(left),
        right=quoted(right),
        advice=join(" ", (CUT_ADVICE, *advice)),
    )


def _pairs(table: Table, column: int, rows: Iterable[int]) -> _Pairs:
    left, right = table.columns[column : column + 2]
    return {row: (text_of(left[row]), text_of(right[row])) for row in rows}


def _halves_in_notes(pairs: _Pairs) -> list[int]:
    """The rows whose note is a number, if each of them follows a whole number."""
    rows = [row for row, (_, note) in pairs.items() if is_number(note)]
    return rows if all(WHOLE.fullmatch(pairs[row][0]) for row in rows) else []


def _thousands_apart(pairs: _Pairs, is_price: bool, is_spare: bool) -> list[int]:
    """The rows that hold thousands and then three digits, if these behave as halves of one number."""
    rows = [row for row, (left, _) in pairs.items() if _THOUSANDS.fullmatch(left)]
    if not rows or not all(_BELOW_THOUSAND.fullmatch(pairs[row][1]) for row in rows):
        return []
    lefts, rights = zip(*(pairs[row] for row in rows), strict=True)
    # Only a code starts with a zero otherwise, and a code has no decimals.
    if any(right[0] == "0" and (is_price or "." in right) for right in rights):
        return rows
    stands_still = 4 * count_changes(lefts) <= count_changes(rights) > 0
    # A price that drops its ".0" is whole in a few rows only.
    is_rule = 2 * len(rows) > sum(is_number(left) for left, _ in pairs.values())
    return rows if is_price and is_spare and stands_still and is_rule else []


def count_changes(cells: Column) -> int:
    return sum(before != after for before, after in pairwise(cells))
