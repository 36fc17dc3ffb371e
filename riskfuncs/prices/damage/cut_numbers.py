"""Numbers that their own comma has cut in two, in rows that still fit under the header."""

import math
import re
from collections.abc import Iterable
from itertools import pairwise

from riskfuncs.errors import InputError
from riskfuncs.i18n import Message, join
from riskfuncs.parsing.numbers import is_missing, is_number, rough_size
from riskfuncs.parsing.vocabulary import CODE_WORDS, NOTE_WORDS, Role, has_word, meaning_of, names_prices
from riskfuncs.parsing.words import plain, quoted
from riskfuncs.prices.detect.block import Block
from riskfuncs.tables.table import Column, Table, sample_of, text_of

_THOUSANDS = re.compile(r"[^\d.]{0,4}[1-9]\d{0,2}")
_BELOW_THOUSAND = re.compile(r"\d{3}(?:\.\d+)?\D{0,4}")
_WHOLE = re.compile(r"[^\d.]{0,4}\d+(?:\.\d{3})*")
_DECIMALS = re.compile(r"\d[.,](\d+)\D*$")
_IF_TWO = Message("If they are two values, write the first with a decimal point, as in 12.0.")
CUT_ADVICE = Message("Put such numbers in quotes, or separate the cells with semicolons.")

_Pairs = dict[int, tuple[str, str]]
"""The texts of two neighbouring columns, by row."""


def refuse_cut_numbers(block: Block, header: int) -> None:
    """Raise if a thousands separator or a decimal comma has put half of a number in the next column."""
    columns = sorted(block.numeric & {column - 1 for column in block.columns})
    for column in columns:
        if rows := _cut_thousands(block, header, column):
            raise _cut_in_two(block.table, rows[0], column)
    for column in columns:
        if rows := _cut_decimals(block, header, column):
            raise _cut_in_two(block.table, rows[0], column, _IF_TWO)


def _cut_in_two(table: Table, row: int, column: int, *advice: Message) -> InputError:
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


def _cut_thousands(block: Block, header: int, column: int) -> list[int]:
    """The rows in which the second half of a number such as 1,234.50 has landed in a spare column."""
    label, next_label = block.label(header, column), block.label(header, column + 1)
    is_note = plain(next_label) in NOTE_WORDS
    some = _pairs(block.table, column, sample_of(block.rows)).values()
    if not is_note and not any(_THOUSANDS.fullmatch(a) and _BELOW_THOUSAND.fullmatch(b) for a, b in some):
        return []
    pairs = _pairs(block.table, column, block.rows)
    cut = _halves_in_notes(pairs) if is_note and column + 1 in block.numeric else []
    # A policy rate of 45 may stand beside a price of 234.50, if that has a name of its own.
    is_spare = is_note or not meaning_of(next_label).rest
    return cut or _thousands_apart(pairs, names_prices(label), is_spare)


def _halves_in_notes(pairs: _Pairs) -> list[int]:
    """The rows whose note is a number, if each of them follows a whole number."""
    rows = [row for row, (_, note) in pairs.items() if is_number(note)]
    return rows if all(_WHOLE.fullmatch(pairs[row][0]) for row in rows) else []


def _thousands_apart(pairs: _Pairs, is_price: bool, is_spare: bool) -> list[int]:
    """The rows that hold thousands and then three digits, if these behave as halves of one number."""
    rows = [row for row, (left, _) in pairs.items() if _THOUSANDS.fullmatch(left)]
    if not rows or not all(_BELOW_THOUSAND.fullmatch(pairs[row][1]) for row in rows):
        return []
    lefts, rights = zip(*(pairs[row] for row in rows), strict=True)
    # Only a code starts with a zero otherwise, and a code has no decimals.
    if any(right[0] == "0" and (is_price or "." in right) for right in rights):
        return rows
    rarely_changes = 4 * _count_changes(lefts) <= _count_changes(rights) > 0
    # A price that drops its ".0" is whole in a few rows only.
    is_majority = 2 * len(rows) > sum(is_number(left) for left, _ in pairs.values())
    return rows if is_price and is_spare and rarely_changes and is_majority else []


def _count_changes(cells: Column) -> int:
    return sum(before != after for before, after in pairwise(cells))


def _cut_decimals(block: Block, header: int, column: int) -> list[int]:
    """The rows whose decimals pass for the next column's value, as 12,5 does under Close,Volume."""
    if meaning_of(block.label(header, column)).role > Role.BAR:
        return []
    left, right = block.table.columns[column : column + 2]
    digits = [row for row in block.rows if (cell := right[row]) and str(cell).isdecimal()]
    halves = [row for row in digits if _WHOLE.fullmatch(str(left[row]))]
    fractions = [row for row in halves if str(right[row]).strip("0")]
    if not fractions:
        return []
    next_label = block.label(header, column + 1)
    next_role = meaning_of(next_label).role
    # Codes, times and dividends are short or start with a zero too, so that proves no cut.
    if next_role is Role.COUNTER or has_word(next_label, CODE_WORDS):
        next_role = Role.COUNTER
    is_amount = next_role in (Role.CHANGE, Role.EXTRA)

    cut = [row for row in fractions if is_amount and str(right[row]).startswith("0")]
    if not cut and next_role is not Role.COUNTER and _is_cut_throughout(block, column, halves, is_amount):
        return fractions
    return cut or _cut_among_valid(block, column, fractions, next_role)


def _is_cut_throughout(block: Block, column: int, halves: list[int], is_amount: bool) -> bool:
    """Whether no price has decimals, and the next column looks like its decimals in every row."""
    left, right = block.table.columns[column : column + 2]
    others = set(block.rows).difference(halves)
    if any(not is_missing(right[row]) or not _is_whole_or_missing(left[row]) for row in others):
        return False
    wholes = [str(left[row]) for row in block.rows]
    parts = [str(right[row]) for row in halves]
    lengths = [len(part) for part in parts]
    longest = max(lengths)
    changes = _count_changes([right[row] for row in block.rows])
    # A rate of 45 that seldom moves may stand beside a price in whole units.
    if not (set(parts) == {"5"} or (changes and 2 * changes >= _count_changes(wholes))):
        return False
    if any(part[0] == "0" and part.strip("0") for part in parts):
        return True
    if any("." in whole for whole in wholes):  # 1.234 is thousands, or a price beside a count
        return min(lengths) == longest <= 2
    is_padded = min(lengths) == longest
    if longest > 2:
        return is_amount and is_padded and 4 * _count_changes(wholes) <= changes
    # A program that writes 12,5 does not write 12,50.
    if not is_padded and any(part.endswith("0") for part in parts if part != "0"):
        return False
    return is_amount or not _is_smooth(parts)


def _is_whole_or_missing(cell: object) -> bool:
    return is_missing(cell) or _WHOLE.fullmatch(str(cell)) is not None


def _is_smooth(parts: list[str]) -> bool:
    """Whether the numbers move by small steps, as a second series does and a price's decimals do not."""
    return all(abs(int(after) - int(before)) <= 0.3 * int(before) for before, after in pairwise(parts))


def _cut_among_valid(block: Block, column: int, fractions: list[int], next_role: Role) -> list[int]:
    """The rows whose price was cut, in a column where most prices still have their decimals."""
    table = block.table
    left, right = table.columns[column : column + 2]
    suspects = [row for row in fractions if "." not in str(left[row])]
    if not suspects:
        return []
    valid = {row: match[1] for row in block.rows if (match := _DECIMALS.search(str(left[row])))}
    if 2 * len(valid) <= len(block.rows):
        return []
    widest, most_decimals = max(table.widths[row] for row in valid), max(map(len, valid.values()))
    cut = [row for row in suspects if table.widths[row] > widest]
    suspects = [row for row in suspects if len(str(right[row])) <= max(most_decimals, 2)]
    if cut or not suspects:
        return cut
    sizes = [rough_size(right[row]) for row in valid if is_number(right[row])]
    if not sizes:
        return suspects if next_role is not Role.COUNTER else []
    least, most = (
        (min(sizes) / 1.2, max(sizes) * 1.2) if next_role <= Role.BAR else (min(sizes) / 10, math.inf)
    )
    return [row for row in suspects if not least <= rough_size(right[row]) <= most]
