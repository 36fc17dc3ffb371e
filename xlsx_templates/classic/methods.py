"""VaR with and without the mean, and ES, by every method at every period and level."""

from xlsx_templates.classic.grid import (
    BOOTSTRAPPED,
    COLUMNS,
    KERNEL,
    METHODS,
    MONTE_CARLO,
    Method,
    start_table,
    valid,
)
from xlsx_templates.kit import Calc, Column, Page, Text, Words, compose, formats, quote
from xlsx_templates.kit.common import ES, SIDE, VALUE, warn_of_negative_var

Figures = dict[Method, list[str]]
"""Each method's cells, in the order of `COLUMNS`."""

TOO_FEW = Text("too few")
_METHOD = Text("Method")
_PERIODS = Text(
    "Separate periods cut the history into stretches that do not overlap and end on the last day. They keep "
    'trends and clusters, but are few: "{too_few}" marks a quantile that they cannot hold. Bootstrapped '
    "periods add up days drawn at random, so they are many, but take the days to be independent. So do the "
    "other methods. The historical VaR goes by rank: the 5th worst of 100 at 95%."
).format(too_few=TOO_FEW)
_NO_MEAN = Text(
    "The same methods on the returns less their mean. A drift in the position's favour lowers VaR, the more "
    "so the longer the period, and past drift is a poor guide to the next."
)
_ERRORS = Text("How far another seed would typically move the VaR. 0 means that nothing is drawn.")


def write(page: Page, returns: Column) -> tuple[Figures, Figures]:
    """Return the cells of VaR with the mean, and without it."""
    page.fit_on_one_sheet_of_paper()
    header = Text("Return less the mean")
    mean = page.book.calculation(
        Text("Mean return"), Calc(f"AVERAGE({returns})", formats.percent(4), "mean_return")
    )
    centred = page.book.daily.derived(header, f"{returns}-{mean}", name="centred_returns")

    page.heading(Text("VaR with the mean"))
    with_mean = _write_table(page, "RISK_VAR", returns, counts=True)
    page.note(_PERIODS)
    rows = list(with_mean.values())
    warn_of_negative_var(page, f"{rows[0][0]}:{rows[-1][-1].rpartition('!')[2]}")
    page.heading(Text("VaR without the mean"))
    without_mean = _write_table(page, "RISK_VAR", centred)
    page.note(_NO_MEAN)
    page.heading(compose("{es}, {mean}", es=ES, mean=Text("with the mean")))
    _write_table(page, "RISK_ES", returns)
    page.heading(Text("Standard error of the simulated VaR"))
    _write_table(page, "RISK_SIMULATION_SE", returns, (BOOTSTRAPPED, MONTE_CARLO, KERNEL), formats.percent(3))
    page.note(_ERRORS)
    return with_mean, without_mean


def _write_table(
    page: Page,
    function: str,
    returns: Column,
    methods: tuple[Method, ...] = METHODS,
    fmt: str = formats.PERCENT,
    counts: bool = False,
) -> Figures:
    table, figures = start_table(page, _METHOD), {}
    for method in methods:
        row = [
            Calc(_figure(function, returns, method, period, level), fmt, needs=[period, valid(level), VALUE])
            for period, level in COLUMNS
        ]
        figures[method] = table.add(method.label, *row)[1:]
    if counts:
        label = Text("Number of separate periods")
        row = [Calc(_periods(returns, period), formats.COUNT) for period, _ in COLUMNS]
        table.add(label, *row, weight="quiet")
    return figures


def _periods(returns: Column, period: str) -> str:
    return f"INT(COUNT({returns})/{period})"


def _figure(function: str, returns: Column, method: Method, period: str, level: str) -> Words:
    call = f"{function}({returns},{method.model},{level},{period},{SIDE})"
    if not method.too_few:
        return call
    too_few = method.too_few.format(count=_periods(returns, period), tail=valid(level))
    return compose(f"IF(AND(COUNT({returns})>0,{too_few}),{{words}},{call})", words=quote(TOO_FEW))
