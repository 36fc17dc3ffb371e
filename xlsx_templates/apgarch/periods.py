"""The periods under study, and each one's daily columns."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date
from functools import partial

from riskfuncs.errors import InputError
from riskfuncs.prices import PriceSeries
from xlsx_templates import options
from xlsx_templates.kit import (
    Book,
    Calc,
    Column,
    Page,
    Text,
    Words,
    compose,
    date_input,
    day,
    formats,
    quote,
    sentence,
)
from xlsx_templates.kit.common import CONFIDENCE, ES, LONG, SHORT, TAIL, VAR
from xlsx_templates.kit.daily_columns import return_dates

DISTRIBUTION = "distribution"
"""The name of the input cell that picks the errors' distribution."""
MODEL = f'"apgarch dist="&{DISTRIBUTION}'
DISTRIBUTIONS = {
    "normal": Text("Normal"),
    "t": Text("Student t"),
    "ged": Text("GED"),
    "skewt": Text("Skewed t"),
}
SIDES = {"long": LONG, "short": SHORT}
PERIOD = Text("Period")

_MAX_PERIODS = 4
_MIN_RETURNS = 250
_RETURN_DATES = "return_dates"
_SHORT_PERIOD = Text(
    "{period} holds only {{count}} returns, and a reliable fit needs at least {minimum}. "
    "Widen it, or clear its dates to split the data evenly."
)


@dataclass(frozen=True)
class Period:
    number: int
    typed: tuple[date | None, date | None]
    returns: Column
    residuals: Column
    var: dict[str, Column]
    es: dict[str, Column]
    """In sample, by side."""

    @property
    def label(self) -> Text:
        return _label(self.number)

    @property
    def first_day(self) -> str:
        return f"first_day_{self.number}"

    @property
    def last_day(self) -> str:
        return f"last_day_{self.number}"

    @property
    def expected(self) -> str:
        """A formula for the number of exceptions that a correct VaR gives."""
        return f"COUNT({self.returns})*{TAIL}"

    def heading(self, words: Words) -> Text:
        return _heading(self.number, words)

    def title(self) -> Calc:
        """The label with the dates, or alone while the period is empty."""
        dated = sentence(
            "{label}: {a} – {b}", label=quote(self.label), a=day(self.first_day), b=day(self.last_day)
        )
        return Calc(compose("IFERROR({a},{b})", a=dated, b=quote(self.label)))


def add_periods(book: Book, series: PriceSeries, given: Sequence[options.Period]) -> list[Period]:
    """The periods given, the latest last; or else two that split the data evenly."""
    _check(series, given)
    typed: Sequence[tuple[date | None, date | None]] = (
        sorted(given, key=lambda days: days[::-1]) or [(None, None)] * 2
    )
    returns = book.data.returns()
    return_dates(book, returns, _RETURN_DATES)
    periods = []
    for number, days in enumerate(typed, 1):
        start, end = _add_bounds(book, number, len(typed))
        inside = f'IF(({_RETURN_DATES}>={start})*({_RETURN_DATES}<={end})*({returns}<>""),{returns},"")'
        periods.append(_add_columns(book, number, days, inside))
    return periods


def write_inputs(page: Page, periods: Sequence[Period]) -> None:
    table = page.table(
        PERIOD,
        Text("From"),
        Text("To"),
        Text("First day used"),
        Text("Last day used"),
        Text("Returns", context="their number"),
        spans=(1, 1, 1, 1, 1, 2),
    )
    for period in periods:
        number, count = period.number, f"COUNT({period.returns})"
        before = f'COUNTIF({_RETURN_DATES},"<"&start_{number})'
        first, last = (f"IF({count}>0,SMALL({_RETURN_DATES},{before}+{step}),NA())" for step in (1, count))
        table.add(
            period.label,
            date_input(period.typed[0], f"period_{number}_from"),
            date_input(period.typed[1], f"period_{number}_to"),
            Calc(first, formats.DATE, period.first_day),
            Calc(last, formats.DATE, period.last_day),
            Calc(count, formats.COUNT),
        )
        page.book.checks.add(
            Text("{period} is long enough").format(period=period.label),
            f"{count}<{_MIN_RETURNS}",
            sentence(_SHORT_PERIOD.format(period=period.label, minimum=_MIN_RETURNS), count=count),
        )
    page.note(Text("Dates left blank follow the data, and split it evenly."))


def _label(number: int) -> Text:
    return Text("Period {number}").format(number=number)


def _heading(number: int, words: Words) -> Text:
    return compose("{period}: {words}", period=_label(number), words=words)


def _check(series: PriceSeries, given: Sequence[options.Period]) -> None:
    if len(given) > _MAX_PERIODS:
        raise InputError(
            "The apgarch template holds {most} periods at most, not {count}. Give fewer.",
            most=_MAX_PERIODS,
            count=len(given),
        )
    for first, last in given:
        if not len(series.between(first, last)):
            raise InputError(
                "The period from {first} to {last} holds no prices: they run from {start} to {end}. "
                "Choose a period within those dates.",
                first=first,
                last=last,
                start=series.dates[0],
                end=series.dates[-1],
            )


def _add_bounds(book: Book, number: int, count: int) -> tuple[str, str]:
    """A blank start follows the period before. A blank end meets the next start, or takes an even share."""
    start = f"MIN({_RETURN_DATES})" if number == 1 else f"end_{number - 1}+1"
    end = f"SMALL({_RETURN_DATES},INT(COUNT({_RETURN_DATES})*{number}/{count}))"
    if number < count:
        end = f'IF(period_{number + 1}_from="",{end},period_{number + 1}_from-1)'

    def bound(words: Text, name: str, typed: str, default: str) -> str:
        formula = f'IF({typed}="",{default},IF(ISNUMBER({typed}),{typed},NA()))'
        return book.calculation(words.format(period=_label(number)), Calc(formula, formats.DATE, name))

    return (
        bound(Text("{period} starts"), f"start_{number}", f"period_{number}_from", start),
        bound(Text("{period} ends"), f"end_{number}", f"period_{number}_to", end),
    )


def _add_columns(book: Book, number: int, typed: tuple[date | None, date | None], inside: str) -> Period:
    header = partial(_heading, number)
    bounded = f'IF(COUNT(start_{number},end_{number})=2,{inside},"")'
    returns = book.daily.derived(header(Text("return")), bounded, name=f"returns_{number}")

    def paths(output: str, words: Text) -> dict[str, Column]:
        return {
            side: book.daily.column(
                header(compose("{words}, {side}", words=words, side=side_words)),
                f'RISK_PATH({returns},{MODEL},{CONFIDENCE},"{output}","{side}")',
                name=f"{output}_{side}_{number}",
            )
            for side, side_words in SIDES.items()
        }

    residuals = book.daily.column(
        header(Text("standardised residual")),
        f'RISK_PATH({returns},{MODEL},{CONFIDENCE},"residual")',
        formats.decimals(2),
        f"residuals_{number}",
    )
    return Period(number, typed, returns, residuals, paths("var", VAR), paths("es", ES))
