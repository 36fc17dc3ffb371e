"""Rewriting formulas so that the texts from our functions can be compared.

A function that can give a table gives even one value as a table. Calc finds a text in an add-in's table, ""
included, equal to no ordinary text, and its lookups miss it. INDEX and & both make an ordinary text of it.
"""

from __future__ import annotations

import re
from collections import deque
from typing import Any

from .office import SETTINGS

_NAMES = "|".join(
    name
    for name, function in SETTINGS["functions"].items()
    if function["gives_array"] and not function["volatile"]
)
_QUOTED = r""""[^"]*"|'[^']*'"""
_CALL = re.compile(rf"{re.escape(SETTINGS['service'].upper())}\.(?P<name>{_NAMES})(?=\()|{_QUOTED}")
_BRACKET = re.compile(rf"(?P<opens>[\w.]*\()|(?P<closes>\))|{_QUOTED}")
_COMPARED_WITH_A_TEXT = re.compile(r' *(=|<>) *"')
_WHOLE_ARRAY = (("{=", "}"), ("{=IFERROR(", ";"))  # What stands before the call, and after it.
_CHOICES = {"IF(", "IFERROR(", "IFNA(", "CHOOSE("}

single_texts: deque[tuple[str, str]] = deque(maxlen=1000)
"""The function and the text, for the latest calls that gave one text."""


def comparable(formula: str, cells: Any) -> str:
    """`formula` is bound, and belongs to `cells`: one cell, or an array formula's range."""
    for call in reversed([found for found in _CALL.finditer(formula) if found["name"]]):
        start, end = call.start(), _end_of_call(formula, call.end())
        before, after = formula[:start], formula[end:]
        if _COMPARED_WITH_A_TEXT.match(after):
            formula = f'{formula[:end]}&""{after}'
        elif _gives_texts(call["name"], before, after, cells):
            formula = f"{before}INDEX({formula[start:end]}{SETTINGS['cell_by_cell']}{after}"
    return formula


def _gives_texts(name: str, before: str, after: str, cells: Any) -> bool:
    if cells.Rows.Count * cells.Columns.Count > 1:
        return (before, after[:1]) in _WHOLE_ARRAY
    # A table's corner in one cell is left, since the user may yet make an array formula of it.
    texts = {text for function, text in tuple(single_texts) if function == name}
    if not texts or not _CHOICES.issuperset(_still_open(before)):
        return False
    is_compared = before.lstrip("{=").rstrip().endswith(("=", "<>")) or after.lstrip().startswith(("=", "<>"))
    return is_compared or cells.getCellByPosition(0, 0).String in texts


def _still_open(start_of_formula: str) -> list[str]:
    opened: list[str] = []
    for piece in _BRACKET.finditer(start_of_formula):
        if piece["opens"]:
            opened.append(piece["opens"])
        elif piece["closes"]:
            del opened[-1:]
    return opened


def _end_of_call(formula: str, opening: int) -> int:
    depth = 0
    for piece in _BRACKET.finditer(formula, opening):
        depth += bool(piece["opens"]) - bool(piece["closes"])
        if depth == 0:
            return piece.end()
    return opening
