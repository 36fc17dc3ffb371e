"""The Checks sheet, and the status line that sums it up at the top of every page."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from enum import IntEnum
from typing import TYPE_CHECKING

from xlsx_templates.kit import formats, rules
from xlsx_templates.kit.cells import Calc, Input, Words
from xlsx_templates.kit.phrases import compose, quote, sentence, verdict
from xlsx_templates.kit.style import Tone
from xlsx_templates.wording import MISSING, Text

if TYPE_CHECKING:
    from openpyxl.cell import Cell

    from xlsx_templates.kit.book import Book
    from xlsx_templates.kit.page import Page

STATUS = "check_status"
WARNING_COUNT = "check_warnings"

SHEET = Text("Checks")
_OK, _WARNING = Text("OK"), Text("Warning")
_ALL_CLEAR = Text("The checks on the data and the inputs found nothing wrong.")
_MORE = Text(" ({count} more on the Checks sheet.)")
_UNCHECKED = Text("This could not be checked: {what}.")
IN_THE_SHEET = Text(
    " Check that the riskfuncs add-in is loaded; =RISK_ERRORS() in a spare cell lists the reasons."
)
"""Advice that is of no use on the command line, which gives the reasons itself."""
_NOT_COMPUTED = Text('Figures that could not be computed show "{missing}": {{count}} in all.{advice}').format(
    missing=MISSING, advice=IN_THE_SHEET
)
_INPUTS_PER_CHECK = 12


class Rank(IntEnum):
    """The status line shows the warning of the lowest rank."""

    DATA = 1
    INPUT = 2
    SETUP = 3
    MISSING = 4
    WARNING = 5


@dataclass(frozen=True)
class _Check:
    rank: Rank
    what: Calc | Words
    condition: Words
    message: Words


class Checks:
    def __init__(self, book: Book) -> None:
        self._book = book
        self._checks: list[_Check] = []
        self._inputs: list[tuple[str, Words]] = []
        self.messages: list[Cell] = []
        """The cells that hold each check's warning, or nothing. Filled by `write`."""

    def add(self, what: Calc | Words, condition: Words, message: Words, rank: Rank = Rank.SETUP) -> None:
        """Warn while `condition` holds. `message` is a formula too: make it with `quote` or `sentence`."""
        self._checks.append(_Check(rank, what, condition, message))

    def watch_input(self, entry: Input, cell: str) -> None:
        assert entry.rule is not None
        place = cell.replace("$", "").replace("'", "")
        message = compose("{place}: {advice}", place=place, advice=rules.advice(entry.rule))
        self._inputs.append((rules.is_broken(entry, cell, self._book.lang), message))

    def write(self, page: Page, reports: Sequence[Page]) -> None:
        self._add_inputs()
        counted = "+".join(f"COUNTIF({report.body()},{self._book.say(quote(MISSING))})" for report in reports)
        what = Text("Every figure is computed")
        self.add(what, f"{counted}>0", sentence(_NOT_COMPUTED, count=f"({counted})"), Rank.MISSING)

        page.gap()
        headers = (Text("Check"), Text("Result"), Text("What to do"))
        table = page.table(*headers, Text("Warnings"), text_columns=3)
        for check in sorted(self._checks, key=lambda check: check.rank):
            flag = table.ahead(3)
            unchecked = quote(_UNCHECKED.format(what=self._plain(check.what)))
            shown = 'IF({flag}=0,"",IFERROR({message},{unchecked}))'
            table.add(
                check.what,
                verdict([flag], (f"{flag}=0", _OK, Tone.GOOD), ("TRUE", _WARNING, Tone.WARN)),
                Calc(compose(shown, flag=flag, message=check.message, unchecked=unchecked)),
                Calc(compose("IFERROR(IF({condition},1,0),1)", condition=check.condition), formats.COUNT),
                lines=3 if check.rank == Rank.WARNING else 2,
            )
            self.messages.append(page.cells.cell(page.row - 1, 3))
        messages, flags = table.column(2), table.column(3)
        total = Calc(f"SUM({flags})", formats.COUNT, name=WARNING_COUNT)
        table.add(Text("In all"), None, None, total, weight="strong")
        page.gap()
        status = compose(
            'IF({count}=0,{clear},INDEX({messages},MATCH(1,{flags},0))&IF({count}>1,{more},""))',
            count=WARNING_COUNT,
            clear=quote(_ALL_CLEAR),
            messages=messages,
            flags=flags,
            more=sentence(_MORE, count=f"({WARNING_COUNT}-1)"),
        )
        page.note(Calc(status, name=STATUS), lines=2)
        page.cells.row_dimensions[page.row - 1].hidden = True

    def _add_inputs(self) -> None:
        """A few checks over all the inputs, each naming the first of its cells that is wrong."""
        for start in range(0, len(self._inputs), _INPUTS_PER_CHECK):
            group = self._inputs[start : start + _INPUTS_PER_CHECK]
            message: Words = '""'
            for broken, advice in reversed(group):
                message = compose("IF({broken},{say},{rest})", broken=broken, say=quote(advice), rest=message)
            what = Text("Inputs {first} to {last} are valid")
            condition = "OR(" + ",".join(broken for broken, _ in group) + ")"
            self.add(what.format(first=start + 1, last=start + len(group)), condition, message, Rank.INPUT)

    @staticmethod
    def _plain(what: Calc | Words) -> Words:
        return Text("the prices") if isinstance(what, Calc) else what
