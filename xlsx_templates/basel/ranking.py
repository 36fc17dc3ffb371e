"""Which model needed least capital, series by series and over all of them."""

from collections.abc import Sequence

from xlsx_templates.basel import models
from xlsx_templates.basel.studies import LEFT_OUT, SERIES, Results
from xlsx_templates.kit import Calc, Page, Text, Tone, formats

PLACES = (Text("Firsts"), Text("Seconds"), Text("Thirds"))
BEST = ("simple_models", "simple_charges", "advanced_models", "advanced_charges", "models_in_red")
"""The names of the columns that have a row for each series."""

_CHARGE = Text("Its charge")


def widths(series: int) -> tuple[float, ...]:
    return (28, *[13] * max(series + len(PLACES), 7))


def write(page: Page, studies: Sequence[Results]) -> None:
    page.heading(Text("Rank by capital: 1 needed least"))
    table = page.table(models.MODEL, *(Calc(results.name) for results in studies), *PLACES)
    page.cells.row_dimensions[page.row - 1].height = 30  # A long name wraps.
    for row in range(len(models.ROWS)):
        ranks = page.address(page.row, 2, columns=len(studies))
        table.add(
            models.label(row),
            *(Calc(results.cell("rank", row), formats.COUNT) for results in studies),
            *(Calc(f"COUNTIF({ranks},{place})", formats.COUNT) for place in (1, 2, 3)),
        )
        first = f"B{page.row - 1}"
        page.colour_when(ranks.rpartition("!")[2].replace("$", ""), f"{first}=1", Tone.GOOD)
    for place, name in enumerate(("firsts", "seconds", "thirds"), 1):
        table.column(len(studies) + place, name)

    page.heading(Text("Simple against advanced"))
    table = page.table(
        SERIES,
        Text("Cheapest simple model"),
        _CHARGE,
        Text("Cheapest advanced model"),
        _CHARGE,
        Text("Models ever in the red"),
        spans=(1, 2, 1, 2, 1, 1),
    )
    for results in studies:
        reds = results.column("red")
        table.add(
            Calc(results.name),
            *_cheapest(results, 1, models.SIMPLE_ROWS),
            *_cheapest(results, models.SIMPLE_ROWS + 1, len(models.ROWS)),
            Calc(f'IF(COUNT({reds})>0,COUNTIF({reds},">0"),NA())', formats.COUNT),
        )
    for column, name in enumerate(BEST, 1):
        table.column(column, name)


def _cheapest(results: Results, first: int, last: int) -> tuple[Calc, Calc]:
    """The label and the charge of the cheapest among some rows, counted from one."""
    column = results.column("charge")
    charges = f"INDEX({column},{first}):INDEX({column},{last})"

    def if_any(formula: str) -> str:
        all_left_out = f'COUNTIF({charges},"{LEFT_OUT}")={last - first + 1}'
        return f'IF({all_left_out},"{LEFT_OUT}",{formula})'

    least = f"SMALL({charges},1)"
    label = f"INDEX({models.LABELS},{first - 1}+MATCH({least},{charges},0))"
    return Calc(if_any(label)), Calc(if_any(least), formats.PERCENT)
