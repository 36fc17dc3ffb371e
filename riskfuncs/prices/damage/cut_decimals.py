"""Decimal commas without quotes, whose decimals pass for the next column's value: 12,5 under Close,Volume."""

import math
import re
from itertools import pairwise

from riskfuncs.i18n import Message
from riskfuncs.parsing.numbers import is_missing, is_number, rough_size
from riskfuncs.parsing.vocabulary import CODE_WORDS, Role, has_word, meaning_of
from riskfuncs.prices.damage.cut_numbers import WHOLE, count_changes, cut_in_two
from riskfuncs.prices.detect.block import Block

_DECIMALS = re.compile(r"\d[.,](\d+)\D*$")
_IF_TWO = Message("If they are two values, write the first with a decimal point, as in 12.0.")


def refuse_spilled_decimals(block: Block, header: int) -> None:
    table = block.table
    for column in sorted(block.numeric & {column - 1 for column in block.columns}):
        if meaning_of(block.label(header, column)).role > Role.BAR:
            continue
        left, right = table.columns[column : column + 2]
        digits = [row for row in block.rows if (cell := right[row]) and str(cell).isdecimal()]
        halves = [row for row in digits if WHOLE.fullmatch(str(left[row]))]
        fractions = [row for row in halves if str(right[row]).strip("0")]
        if not fractions:
            continue
        next_label = block.label(header, column + 1)
        next_role = meaning_of(next_label).role
        # Codes, times and dividends are short or start with a zero too, so that proves no cut.
        if next_role is Role.COUNTER or has_word(next_label, CODE_WORDS):
            next_role = Role.COUNTER
        is_amount = next_role in (Role.CHANGE, Role.EXTRA)

        cut = [row for row in fractions if is_amount and str(right[row]).startswith("0")]
        if not cut and next_role is not Role.COUNTER and _is_cut_throughout(block, column, halves, is_amount):
            cut = fractions
        if cut := cut or _cut_among_valid(block, column, fractions, next_role):
            raise cut_in_two(table, cut[0], column, _IF_TWO)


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
    changes = count_changes([right[row] for row in block.rows])
    # A rate of 45 that seldom moves may stand beside a price in whole units.
    if not (set(parts) == {"5"} or (changes and 2 * changes >= count_changes(wholes))):
        return False
    if any(part[0] == "0" and part.strip("0") for part in parts):
        return True
    if any("." in whole for whole in wholes):  # 1.234 is thousands, or a price beside a count
        return min(lengths) == longest <= 2
    is_padded = min(lengths) == longest
    if longest > 2:
        return is_amount and is_padded and 4 * count_changes(wholes) <= changes
    # A program that writes 12,5 does not write 12,50.
    if not is_padded and any(part.endswith("0") for part in parts if part != "0"):
        return False
    return is_amount or not _is_smooth(parts)


def _is_whole_or_missing(cell: object) -> bool:
    return is_missing(cell) or WHOLE.fullmatch(str(cell)) is not None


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
