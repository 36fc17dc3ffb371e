"""The paper's Table 1, descriptive statistics, and its Table 3, estimates under four distributions."""

from collections.abc import Sequence
from dataclasses import dataclass

from xlsx_templates.apgarch.periods import DISTRIBUTIONS, Period
from xlsx_templates.kit import Calc, Content, Keyed, Page, Table, Text, Tone, compose, quote
from xlsx_templates.kit.common import STATISTICS
from xlsx_templates.kit.formats import decimals

PARAMETERS = {
    "mu": (Text("μ, mean"), decimals(5)),
    "omega": (Text("ω, constant"), decimals(6)),
    "alpha": (Text("α, reaction to shocks"), decimals(5)),
    "beta": (Text("β, memory"), decimals(5)),
    "gamma": (Text("γ, leverage"), decimals(5)),
    "delta": (Text("δ, power"), decimals(5)),
    "log_xi": (Text("ln ξ, asymmetry"), decimals(5)),
    "nu": (Text("ν, tail shape"), decimals(5)),
}
DIAGNOSTICS = {
    "persistence": (Text("V, persistence"), decimals(6)),
    "loglik": (Text("Log-likelihood"), decimals(2)),
    "aic": (Text("AIC per observation"), decimals(4)),
    "q20": (Text("Q(20)"), decimals(4)),
    "q2_20": (Text("Q²(20)"), decimals(4)),
}

_ONLY_FOR = {"log_xi": ("skewt",), "nu": ("t", "ged", "skewt")}
_BEST = Text("Best fit")
_NOTE = Text(
    "In brackets: t values, and p values for Q and Q² (Ljung-Box tests of the standardised residuals and "
    "their squares). A dash means no standard error, as for a parameter on a bound. The lowest AIC is the "
    "best fit. V of 1 or more means that shocks do not die out."
)


@dataclass(frozen=True)
class Fits:
    """One period's cells."""

    statistics: dict[str, str]
    figures: dict[tuple[str, str], str]
    """By distribution and key."""
    best: Calc
    """The name of the distribution with the lowest AIC."""


def write(page: Page, periods: Sequence[Period]) -> list[Fits]:
    statistics = _write_statistics(page, periods)
    fits = []
    for period, described in zip(periods, statistics, strict=True):
        page.heading(period.title(), new_page=period.number == 3)
        fits.append(_write_estimates(page, period, described))
    page.gap()
    page.note(_NOTE)
    return fits


def _write_statistics(page: Page, periods: Sequence[Period]) -> list[dict[str, str]]:
    page.heading(Text("Daily log returns"))
    spans = (1, *[2] * len(periods))
    table = page.table(Text("Statistic"), *(period.label for period in periods), spans=spans)
    described = [
        page.book.tables.keyed(period.heading(Text("returns")), f"RISK_DESCRIBE({period.returns})", 20)
        for period in periods
    ]
    rows = {
        key: table.add(label, *(Calc(one.number(key), fmt) for one in described))
        for key, (label, fmt) in STATISTICS.items()
    }
    return [{key: cells[period.number] for key, cells in rows.items()} for period in periods]


def _write_estimates(page: Page, period: Period, statistics: dict[str, str]) -> Fits:
    table = page.table("APGARCH(1,1)", *DISTRIBUTIONS.values(), spans=(1, 2, 2, 2, 2), centred=True)
    names = table.across()
    table.split(1, 1, 1, 1, 1, 1, 1, 1, 1)
    fits = {
        dist: page.book.tables.fit(period.heading(name), period.returns, f'"apgarch dist={dist}"')
        for dist, name in DISTRIBUTIONS.items()
    }
    figures, ranges = {}, {}
    for key, (label, fmt) in (PARAMETERS | DIAGNOSTICS).items():
        row: list[Content] = []
        for index, dist in enumerate(DISTRIBUTIONS):
            if dist in _ONLY_FOR.get(key, DISTRIBUTIONS):
                figures[dist, key] = table.ahead(1 + 2 * index)
                row += _figure_and_test(fits[dist], key, fmt, figures[dist, key])
            else:
                row += [None, None]
        table.add(label, *row, weight="strong" if key == "aic" else "normal")
        ranges[key] = table.across()
    table.split(1, 2, 2, 2, 2)
    _write_aic_gaps(table, period, [figures[dist, "aic"] for dist in DISTRIBUTIONS], ranges["aic"])
    table.add(
        Text("Status of the fit"), *(Calc(fit.status()) for fit in fits.values()), weight="quiet", lines=4
    )
    best = Calc(f"INDEX({names},MATCH(MIN({ranges['aic']}),{ranges['aic']},0))")
    return Fits(statistics, figures, best)


def aic_per_observation(fit: Keyed) -> str:
    return f"{fit.number('aic')}/{fit.number('n')}"


def _figure_and_test(fit: Keyed, key: str, fmt: str, cell: str) -> list[Content]:
    figure = Calc(aic_per_observation(fit) if key == "aic" else fit.number(key), fmt)
    if key in PARAMETERS:
        return [figure, Calc(f'IFERROR({fit.number(key + ".t")},"–")', "(0.00);(-0.00)", needs=[cell])]
    return [figure, Calc(fit.number(key + "_p"), "(0.000)") if key.startswith("q") else None]


def _write_aic_gaps(table: Table, period: Period, aics: Sequence[str], all_aics: str) -> None:
    def gap(aic: str) -> Calc:
        above = f"({aic}-MIN({all_aics}))*COUNT({period.returns})"
        formula = compose(f"IF({aic}=MIN({all_aics}),{{best}},{above})", best=quote(_BEST))
        return Calc(formula, "+" + decimals(1), needs=[aic], tones={_BEST: Tone.GOOD})

    table.add(Text("Total AIC above the best"), *map(gap, aics))
