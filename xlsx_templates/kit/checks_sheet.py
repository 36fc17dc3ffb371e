"""The Checks sheet, and the status line that summarises it at the top of every page."""

from collections.abc import Sequence

from openpyxl.cell import Cell

from xlsx_templates.kit import formats
from xlsx_templates.kit.cells import Calc
from xlsx_templates.kit.checks import STATUS, WARNING_COUNT, Rank
from xlsx_templates.kit.page import Page
from xlsx_templates.kit.phrases import compose, quote, sentence, verdict
from xlsx_templates.kit.style import Tone
from xlsx_templates.wording import MISSING, Text

SHEET = Text("Checks")
IN_THE_SHEET = Text(
    " Check that the riskfuncs add-in is loaded; =RISK_ERRORS() in a spare cell lists the reasons."
)
"""Advice that is of no use on the command line, which gives the reasons itself."""
_NOT_COMPUTED = Text('Figures that could not be computed show "{missing}": {{count}} in all.{advice}').format(
    missing=MISSING, advice=IN_THE_SHEET
)
_UNCHECKED = Text("This could not be checked: {what}.")


def write(page: Page, reports: Sequence[Page]) -> list[tuple[Rank, Cell]]:
    """Return each check's rank, and the cell that shows its warning or is blank."""
    book, warnings = page.book, []
    counted = "+".join(f"COUNTIF({report.body()},{book.say(quote(MISSING))})" for report in reports)
    message = sentence(_NOT_COMPUTED, count=f"({counted})")
    book.checks.add(Text("Every figure is computed"), f"{counted}>0", message, Rank.MISSING)

    page.gap()
    table = page.table(Text("Check"), Text("Result"), Text("What to do"), Text("Warnings"), text_columns=3)
    for check in book.checks.ranked():
        flag = table.ahead(3)
        unchecked = _UNCHECKED.format(what=Text("the prices") if isinstance(check.what, Calc) else check.what)
        shown = 'IF({flag}=0,"",IFERROR({message},{unchecked}))'
        table.add(
            check.what,
            verdict([flag], (f"{flag}=0", Text("OK"), Tone.GOOD), ("TRUE", Text("Warning"), Tone.WARN)),
            Calc(compose(shown, flag=flag, message=check.message, unchecked=quote(unchecked))),
            Calc(compose("IFERROR(IF({condition},1,0),1)", condition=check.condition), formats.COUNT),
            lines=3 if check.rank == Rank.WARNING else 2,
        )
        warnings.append((check.rank, page.cells.cell(page.row - 1, 3)))
    messages, flags = table.column(2), table.column(3)
    total = Calc(f"SUM({flags})", formats.COUNT, name=WARNING_COUNT)
    table.add(Text("In all"), None, None, total, weight="strong")
    page.gap()
    status = compose(
        'IF({count}=0,{clear},INDEX({messages},MATCH(1,{flags},0))&IF({count}>1,{more},""))',
        count=WARNING_COUNT,
        clear=quote(Text("The checks on the data and the inputs found nothing wrong.")),
        messages=messages,
        flags=flags,
        more=sentence(Text(" ({count} more on the Checks sheet.)"), count=f"({WARNING_COUNT}-1)"),
    )
    page.note(Calc(status, name=STATUS), lines=2)
    page.cells.row_dimensions[page.row - 1].hidden = True
    return warnings
