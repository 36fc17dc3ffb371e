"""The treasury desk's daily workbook: portfolio risk, stress, limits, backtest and capital."""

from collections.abc import Sequence
from dataclasses import replace

from riskfuncs.prices import PriceSeries
from xlsx_templates.catalogue import TEMPLATES
from xlsx_templates.desk import backtest, capital, limits, positions, risk, settings, stress, summary
from xlsx_templates.desk.calculations import Calculations
from xlsx_templates.desk.opening import open_desk
from xlsx_templates.kit import SUMMARY, Book, Text
from xlsx_templates.options import ReportOptions
from xlsx_templates.report import Report

_SPARE_COLUMNS = 3
_LEAST_DAYS = 3000
_MADE_UP = Text(
    "The positions and limits are made up, so these figures are only an example. Give your own book with "
    "--positions, or type it on the Positions sheet."
)


class _DeskBook(Book):
    is_made_up = False

    def finish(self) -> Report:
        report = super().finish()
        return replace(report, warnings=(*[self.say(_MADE_UP)] * self.is_made_up, *report.warnings))


def build(series: Sequence[PriceSeries], options: ReportOptions) -> Book:
    opening = open_desk(series, options)
    yields = opening.portfolio.holdings.yields
    # Every call is sent the whole range, so it gets no more room than it needs.
    book = _DeskBook(options.lang, opening.series, room=_LEAST_DAYS, spare=_SPARE_COLUMNS, yields=yields)
    book.is_made_up = opening.is_sample
    workings = Calculations(book, opening)
    book.subtitle = settings.subtitle(workings)
    first = book.page(SUMMARY, TEMPLATES["desk"].title, summary.WIDTHS)

    positions.write_positions(book, opening)
    settings.write(book, opening)
    risk.write(book, workings)
    positions.write_trade(book, workings)
    usage = limits.write(book, workings, opening)
    losses = stress.write(book, workings, opening)
    chart = backtest.write(book, workings)
    backtest.write_actual(book)
    capital.write(book, workings)
    settings.write_factors(book, workings, opening)

    summary.write(first, workings, opening, usage, losses, chart)
    return book
