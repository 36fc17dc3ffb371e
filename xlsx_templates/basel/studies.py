"""The eleven-row table of each series."""

from collections.abc import Sequence
from dataclasses import dataclass

from xlsx_templates.basel import models
from xlsx_templates.kit import (
    Calc,
    Column,
    Keyed,
    Page,
    Text,
    Tone,
    compose,
    day,
    formats,
    money,
    quote,
    sentence,
)
from xlsx_templates.kit.common import EXCEPTIONS, TEST_DAYS
from xlsx_templates.kit.daily_columns import return_dates
from xlsx_templates.kit.data import DataBook

MIN_TEST_DAYS = 500
"""Enough for a capital charge in a few quarters. A window that leaves fewer days is left out."""
SERIES_NUMBER = "series_number"
SERIES = Text("Series")
RANK = Text("Rank")
REMARK = Text("Remark")
LEFT_OUT = "–"

FIGURES = {
    "exceptions": (EXCEPTIONS, formats.COUNT),
    "yellow": (Text("Yellow quarters"), formats.COUNT),
    "red": (Text("Red quarters"), formats.COUNT),
    "multiplier": (Text("Mean h"), formats.decimals(3)),
    "mean_var": (Text("Mean one-day VaR, per unit"), formats.decimals(3)),
    "charge_1day": (Text("Charge on one-day VaR"), formats.percent(3)),
    "charge": (Text("Regulatory charge, ten-day VaR"), formats.PERCENT),
}

_TABLE_ROWS = 20
_SPAN = Text("{name}: {days} days from {first} to {last}")
_TOO_SHORT = Text("Too few prices: needs {count}")
_NO_FAILED_FITS = Text("Every fit succeeded")
_FAILED_FITS = Text("Failed fits: {count}")
_NO_ROW = Text("{name} has {count} returns, and the study needs about {needed}. Paste a longer history.")
_NOTE = Text(
    "Each model is refitted every day to give the 99% VaR of a long position. A quarter's multiplier h is "
    "set by the exceptions of the four complete quarters before it. The charge is the greater of the "
    "latest VaR and h times the mean of the latest 60, here averaged as a share of the position. The "
    "paper's tables use one-day VaR; the rules ask for ten-day VaR, which makes it 3.16 times as large. "
    "All rows of a series are tested on the same days, so the longest window that fits sets their number."
)


@dataclass(frozen=True)
class Results:
    """One series' table. Its columns are named by key and number, as in `charge_1`."""

    number: int
    prices: Column
    returns: Column

    @property
    def name(self) -> str:
        return self.prices.header

    @property
    def days(self) -> str:
        return f"days_{self.number}"

    def column(self, key: str) -> str:
        """A key of FIGURES, "rank" or "remark"."""
        return f"{key}_{self.number}"

    def cell(self, key: str, row: int) -> str:
        return f"INDEX({self.column(key)},{row + 1})"


def of_picked(formulas: Sequence[str]) -> str:
    """A formula that selects, from one formula per series, that of the picked series."""
    return formulas[0] if len(formulas) == 1 else f"CHOOSE({SERIES_NUMBER},{','.join(formulas)})"


def mark_zones(page: Page, yellow: str, red: str) -> None:
    """Colour two counts of quarters while they are above zero."""
    for address, tone in ((yellow, Tone.WARN), (red, Tone.BAD)):
        cell = address.rpartition("!")[2].replace("$", "")
        page.colour_when(cell, f"N({cell})>0", tone)


def write(page: Page) -> list[Results]:
    book = page.book
    page.gap()
    page.note(_NOTE)
    studies = [
        Results(index + 1, prices, book.data.returns(index)) for index, prices in enumerate(book.data.prices)
    ]
    for results in studies:
        _write_table(page, results)
    return studies


def _write_table(page: Page, results: Results) -> None:
    longest = _add_span(page, results)
    span = sentence(
        _SPAN,
        name=results.name,
        days=money(results.days),
        first=day(f"first_day_{results.number}"),
        last=day(f"last_day_{results.number}"),
    )
    heading = Calc(compose("IFERROR({span},{name})", span=span, name=results.name))
    page.heading(heading, new_page=results.number > 1 and results.number % 3 == 1)
    table = page.table(models.MODEL, *(header for header, _ in FIGURES.values()), RANK, REMARK)
    charge_column = 1 + list(FIGURES).index("charge")
    for row in range(len(models.ROWS)):
        window = f"window_{row + 1}"
        too_long = f"{window}>{longest}"
        found = _add_study(page.book, results, row, too_long)

        def figure(formula: str, fmt: str, too_long: str = too_long, window: str = window) -> Calc:
            return Calc(f'IF({too_long},"{LEFT_OUT}",{formula})', fmt, needs=[results.days, window])

        carried = found.number("carried")
        remark = compose(
            "IF({too_long},{short},IF({carried}>0,{failed},{none}))",
            too_long=too_long,
            short=sentence(_TOO_SHORT, count=money(f"{window}+{MIN_TEST_DAYS + 1}")),
            carried=carried,
            none=quote(_NO_FAILED_FITS),
            failed=sentence(_FAILED_FITS, count=carried),
        )
        cells = table.add(
            models.label(row),
            *(figure(found.number(key), fmt) for key, (_, fmt) in FIGURES.items()),
            figure(f"RANK({table.ahead(charge_column)},{results.column('charge')},1)", formats.COUNT),
            Calc(remark, needs=[results.days, window]),
            lines=1,
        )
        mark_zones(page, *cells[2:4])
    for column, key in enumerate((*FIGURES, "rank", "remark"), 1):
        table.column(column, results.column(key))


def _add_span(page: Page, results: Results) -> str:
    """Add the calculation cells for the days tested. Return the cell of the longest window in use."""
    book, number, count = page.book, results.number, f"COUNT({results.returns})"

    def calculation(words: Text, figure: Calc) -> str:
        return book.calculation(
            compose("{series} {n}: {words}", series=SERIES, n=number, words=words), figure
        )

    fitting = f'COUNTIF({models.WINDOWS},"<="&({count}-{MIN_TEST_DAYS}))'
    longest = calculation(
        Text("longest window in use"),
        Calc(f"SMALL({models.WINDOWS},MAX(1,{fitting}))", formats.COUNT, f"longest_window_{number}"),
    )
    days = f"IF(AND({count}>{longest},{TEST_DAYS}>=1),MIN({TEST_DAYS},{count}-{longest}),NA())"
    calculation(Text("days tested"), Calc(days, formats.COUNT, results.days, [TEST_DAYS, longest]))
    dates = return_dates(book, results.returns, f"return_dates_{number}")
    for words, name, place in (
        (Text("first day tested"), "first_day", results.days),
        (Text("last day tested"), "last_day", "1"),
    ):
        calculation(words, Calc(f"LARGE({dates},{place})", formats.DATE, f"{name}_{number}", [results.days]))
    needed = f"MIN({models.WINDOWS})+{MIN_TEST_DAYS}"
    book.checks.add(
        Calc(sentence(Text("{name}: the history is long enough"), name=results.name)),
        f"{count}<{needed}",
        sentence(_NO_ROW, name=results.name, count=money(count), needed=money(needed)),
    )
    return longest


def _add_study(book: DataBook, results: Results, row: int, too_long: str) -> Keyed:
    header = Calc(f'{results.name}&": "&{models.label(row).formula}')
    model = f"model_{row + 1},window_{row + 1}"
    call = f"BASEL_STUDY({book.data.pasted_dates},{results.prices},{model},{results.days})"
    return book.tables.keyed(header, f"IF({too_long},NA(),{call})", _TABLE_ROWS)
