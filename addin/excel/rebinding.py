"""Rewriting the calls of our functions in a formula, so that they bind to this add-in."""

import re

from addin.excel.places import ADD_IN_NAME
from riskfuncs.formulas.registry import functions
from xlsx_templates.recalc.spellings import call_pattern, our_name, unwrapped

_OUR_FILE = re.compile(rf"|\[\d+\]|(.*['\\/])?{re.escape(ADD_IN_NAME)}'?", re.IGNORECASE)


def rebound(formula: str, spill: bool = False) -> str | None:
    """The formula with our functions under their plain names, or None if it calls none of them.

    With `spill`, a formula that is one call for a table or a column loses the @ that holds it to one cell.
    """
    called = []

    def plain(piece: re.Match[str]) -> str:
        # Another file's function of the same name must go on giving that file's figure.
        name = piece["name"] and _OUR_FILE.fullmatch(piece[0].rpartition("!")[0]) and our_name(piece["name"])
        if not name:
            return piece[0]
        called.append(name)
        return name

    bound = call_pattern().sub(plain, unwrapped(formula))
    if not called or not formula.startswith("="):
        return None
    start = f"=@{called[0]}"
    if spill and functions()[called[0]].gives_array and _is_one_bracket(bound.removeprefix(start)):
        return "=" + bound[2:]
    return bound


def _is_one_bracket(text: str) -> bool:
    unquoted = call_pattern().sub("", text)
    depth = 0
    for position, letter in enumerate(unquoted):
        depth += (letter == "(") - (letter == ")")
        if depth == 0:
            return position == len(unquoted) - 1
    return False
