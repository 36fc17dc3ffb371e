"""Warnings for the ways in which the first sheet's GEV figure can mislead."""

from xlsx_templates.evt.fits import BLOCK, gev, kupiec, position_loss
from xlsx_templates.kit import Column, Text, number, quote, sentence
from xlsx_templates.kit.checks import Rank
from xlsx_templates.kit.common import TAIL, VALUE
from xlsx_templates.kit.data import DataBook

_MIN_BLOCKS = 30
_FEW_BLOCKS = Text(
    "The data fills only {count} blocks. A GEV fit needs 10, and a reliable one about {minimum}. "
    "Shorten the blocks, or use a longer history."
)
_TOO_MANY_EXCEPTIONS = Text(
    "The GEV VaR was exceeded {seen} times in this history, where {expected} were expected. "
    "Compare it with the GPD before you rely on it."
)
_LEFT_OUT = Text(
    "The position's worst loss fell in the latest days, which fill no whole block, so the GEV figures have "
    "not seen it. The GPD has."
)


def add_checks(book: DataBook, returns: Column, maxima: dict[str, Column]) -> None:
    blocks = f"INT(COUNT({returns})/{BLOCK})"
    book.checks.add(
        Text("There are enough blocks"),
        f"{blocks}<{_MIN_BLOCKS}",
        sentence(_FEW_BLOCKS, count=blocks, minimum=_MIN_BLOCKS),
    )
    unseen = f"IF({VALUE}<0,MAX({returns})>MAX({maxima['short']}),-MIN({returns})>MAX({maxima['long']}))"
    book.checks.add(
        Text("The blocks hold the worst loss"), f"AND(COUNT({maxima['long']})>0,{unseen})", quote(_LEFT_OUT)
    )
    var, expected = position_loss("RISK_VAR", returns, gev()), f"COUNT({returns})*{TAIL}"
    seen = kupiec(returns, var, "exceptions")
    book.checks.add(
        Text("The GEV VaR is not exceeded too often"),
        f"IFERROR(AND({kupiec(returns, var, 'p')}<0.05,{seen}>{expected}),FALSE)",
        sentence(_TOO_MANY_EXCEPTIONS, seen=seen, expected=number(expected, 1)),
        Rank.WARNING,
    )
