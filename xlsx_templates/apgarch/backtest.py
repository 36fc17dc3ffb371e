"""The paper's Table 4, the backtest; its Table 5, three ways to VaR; and its figure."""

from collections.abc import Sequence
from dataclasses import dataclass

from xlsx_templates.apgarch.periods import DISTRIBUTION, MODEL, SIDES, Period
from xlsx_templates.kit import (
    Calc,
    Chart,
    Page,
    Plot,
    Table,
    Text,
    compose,
    coverage,
    formats,
    quote,
    style,
    zone,
)
from xlsx_templates.kit.common import CONFIDENCE, ES, EXCEPTIONS, SIDE, VAR, amount

PARAMETRIC = '"normal mean=zero"'
HISTORICAL = '"historical"'
METHODS = {
    "parametric": Text("Parametric"),
    "historical": Text("Historical simulation"),
    "mean": Text("APGARCH, mean of the period"),
    "next": Text("APGARCH, next day"),
}
TESTS = {
    "exceptions": (EXCEPTIONS, formats.COUNT),
    "rate": (Text("Failure rate"), formats.PERCENT),
    "lr": (Text("Kupiec LR"), formats.decimals(4)),
    "p": (Text("p value"), formats.decimals(4)),
}
MEAN_LOSS = Text("Mean loss beyond VaR")

_BINS = 41
_NO_EXCEPTION = Text("no exception")
_TEST_NOTE = Text(
    "The test is in sample, as in the paper: the parameters come from the same days, which flatters the "
    "model. The mean loss beyond VaR is what the paper calls ES; beside it is the model's own ES on those "
    "days."
)
_METHOD_NOTE = Text(
    "For the side of your position. Parametric VaR is the normal quantile times the standard deviation, "
    "with no mean. The paper takes money as the figure times the position's value; the compounded amount "
    "first turns the log return into a price change."
)
_CHART_NOTE = Text(
    "The end bars also hold the residuals beyond them. A long period is drawn from its highest and lowest "
    "days."
)


@dataclass(frozen=True)
class Backtest:
    """One period's cells."""

    tests: dict[tuple[str, str], str]
    """By side and key: those of TESTS, and mean_loss."""
    next_var: str
    next_es: str
    historical_var: str
    bands: Chart

    def for_position(self, key: str) -> str:
        return by_side({side: self.tests[side, key] for side in SIDES})


def by_side(formulas: dict[str, str]) -> str:
    """The formula for the side of the user's position."""
    return f'IF({SIDE}="long",{formulas["long"]},IF({SIDE}="short",{formulas["short"]},NA()))'


def write(page: Page, periods: Sequence[Period]) -> list[Backtest]:
    backtests = []
    for period in periods:
        page.heading(period.title(), new_page=period.number > 1)
        tests = _write_tests(page, period)
        page.note(_TEST_NOTE)
        page.gap()
        losses = _write_methods(page, period, tests)
        page.note(_METHOD_NOTE)
        bands = _bands_chart(page, period)
        page.charts(bands, rows=17)
        page.charts(_residual_chart(page, period), rows=17)
        page.note(_CHART_NOTE)
        backtests.append(Backtest(tests, *losses, bands))
    return backtests


def _write_tests(page: Page, period: Period) -> dict[tuple[str, str], str]:
    table = page.table(
        Text("Position"),
        *(label for label, _ in TESTS.values()),
        Text("Kupiec test"),
        Text("Last 250 days"),
        MEAN_LOSS,
        Text("Model's ES"),
    )
    cells: dict[tuple[str, str], str] = {}
    for side, label in SIDES.items():
        record = f"{period.returns},{period.var[side]}"
        row = table.add(
            label,
            *(
                Calc(f'KUPIEC({record},{CONFIDENCE},"{key}","{side}")', fmt)
                for key, (_, fmt) in TESTS.items()
            ),
            coverage(table.ahead(4), table.ahead(1), period.expected),
            zone(f'TRAFFIC_LIGHT({record},{CONFIDENCE},"zone","{side}")'),
            *(_on_exceptions(table, period, side, key) for key in ("mean_loss", "mean_es")),
        )
        keys = (*TESTS, "verdict", "zone", "mean_loss", "mean_es")
        cells |= {(side, key): cell for key, cell in zip(keys, row[1:], strict=True)}
    return cells


def _on_exceptions(table: Table, period: Period, side: str, key: str) -> Calc:
    count = table.ahead(1)
    mean = f'ES_BACKTEST({period.returns},{period.var[side]},{period.es[side]},{CONFIDENCE},"{key}","{side}")'
    formula = compose("IF({count}=0,{none},{mean})", count=count, none=quote(_NO_EXCEPTION), mean=mean)
    return Calc(formula, formats.PERCENT, needs=[count])


def _write_methods(page: Page, period: Period, tests: dict[tuple[str, str], str]) -> tuple[str, str, str]:
    """Return the next day's VaR and ES, and the historical VaR."""
    page.groups(
        ("", 2),
        (Text("As a return"), 2),
        ("", 1),
        (Text("Money, the paper's way"), 2),
        (Text("Money, compounded"), 2),
    )
    table = page.table(Text("Method"), VAR, ES, EXCEPTIONS, VAR, ES, VAR, ES, spans=(2, 1, 1, 1, 1, 1, 1, 1))

    def add(method: str, var: str, es: str, exceptions: str) -> list[str]:
        losses = table.ahead(1), table.ahead(2)
        return table.add(
            METHODS[method],
            Calc(var, formats.PERCENT),
            Calc(es, formats.PERCENT),
            Calc(exceptions, formats.COUNT) if exceptions else None,
            *(amount(loss, kind) for kind in ("simple", "log") for loss in losses),
            weight="strong" if method == "next" else "normal",
        )

    def forecasts(model: str) -> tuple[str, str]:
        arguments = f"({period.returns},{model},{CONFIDENCE},1,{SIDE})"
        return f"RISK_VAR{arguments}", f"RISK_ES{arguments}"

    rows = {}
    for method, model in (("parametric", PARAMETRIC), ("historical", HISTORICAL)):
        rows[method] = add(
            method,
            *forecasts(model),
            f'KUPIEC({period.returns},{table.ahead(1)},{CONFIDENCE},"exceptions",{SIDE})',
        )
    add(
        "mean",
        by_side({side: f"AVERAGE({period.var[side]})" for side in SIDES}),
        by_side({side: f"AVERAGE({period.es[side]})" for side in SIDES}),
        by_side({side: tests[side, "exceptions"] for side in SIDES}),
    )
    _, next_var, next_es, *_ = add("next", *forecasts(MODEL), "")
    return next_var, next_es, rows["historical"][1]


def _bands_chart(page: Page, period: Period) -> Chart:
    book = page.book
    dates, returns, short, long = book.chart_data.thin(
        book.data.dates, period.returns, period.var["short"], period.var["long"]
    )
    floor = book.chart_data.negated(long)
    plots = [
        Plot(returns, "thin", style.GREY, name=Text("Daily return")),
        Plot(floor, colour=style.RED, name=Text("VaR of a long position")),
        Plot(short, colour=style.BLUE, name=Text("VaR of a short position")),
    ]
    title = Text("{period}: returns within the VaR bands")
    return Chart(title.format(period=period.label), dates, plots, y_format=formats.percent(0))


def _residual_chart(page: Page, period: Period) -> Chart:
    chart_data = page.book.chart_data
    centres, _, observed = chart_data.histogram(period.residuals, _BINS)
    # A distribution that lacks a shape parameter ignores the 0 that stands for it.
    nu, xi = (f'IFERROR(RISK_FIT({period.returns},{MODEL},"{key}"),0)' for key in ("nu", "xi"))
    [fitted] = chart_data.table(
        f"RISK_DENSITY({centres},{DISTRIBUTION},{nu},{xi})",
        _BINS,
        (Text("Fitted density"), formats.decimals(2)),
    )
    title = Text("{period}: standardised residuals")
    plots = [Plot(observed, "bars", style.GREY), Plot(fitted, colour=style.RED)]
    return Chart(title.format(period=period.label), centres, plots, axis="labels", bar_gap=10)
