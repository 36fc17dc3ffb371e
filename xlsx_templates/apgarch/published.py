"""The paper's Tables 1, 3, 4 and 5 beside the live figures."""

from collections.abc import Sequence
from dataclasses import dataclass

from xlsx_templates.apgarch.backtest import HISTORICAL, MEAN_LOSS, METHODS, PARAMETRIC, TESTS, Backtest
from xlsx_templates.apgarch.estimates import DIAGNOSTICS, PARAMETERS, Fits
from xlsx_templates.apgarch.periods import DISTRIBUTIONS, SIDES, Period
from xlsx_templates.kit import Calc, Content, Page, Published, Text, compose, formats, quote, sentence
from xlsx_templates.kit.common import CONFIDENCE, LIVE, PAPER, STATISTICS, TABLE, VAR


@dataclass(frozen=True)
class _PaperPeriod:
    name: Text
    statistics: dict[str, float]
    estimates: dict[str, tuple[float | None, ...]]
    """Normal, t, GED and skewed t."""
    tests: dict[str, tuple[float, ...]]
    """By side: exceptions, failure rate, LR, p, and the mean loss beyond VaR."""
    var: tuple[float, float, float]
    """Parametric, historical and APGARCH."""


# Losses are positive here, and the short side's failure rate is 1 less the printed one.
_PAPER = (
    _PaperPeriod(
        Text("Crisis period, 1998-09-01 to 2003-08-29"),
        {
            "n": 1242,
            "min": -0.2007,
            "max": 0.1765,
            "sd": 0.0363,
            "skewness": 0.1540,
            "kurtosis": 6.1188,
            "jb": 508.27,
        },
        {
            "mu": (0.00016, 0.00000, -0.00028, 0.00063),
            "omega": (0.00001, 0.00006, 0.00003, 0.00007),
            "alpha": (0.11536, 0.12608, 0.11932, 0.12325),
            "beta": (0.79642, 0.84107, 0.82391, 0.84264),
            "gamma": (0.08215, 0.13057, 0.11350, 0.14773),
            "delta": (2.52427, 1.96550, 2.22666, 1.92725),
            "log_xi": (None, None, None, 0.08270),
            "nu": (None, None, None, 6.11168),
            "persistence": (0.942188, 0.967062, 0.959702, 0.958860),
            "loglik": (2446.97, 2478.71, 2473.72, 2480.74),
            "aic": (-3.9307, -3.9802, -3.9722, -3.9819),
            "q20": (21.3436, 20.3258, 20.8362, 20.5835),
            "q2_20": (15.6689, 15.1325, 14.9485, 15.5512),
        },
        {"long": (12, 0.009662, 0.0145, 0.9041, 0.11349), "short": (8, 0.00644, 1.8180, 0.1776, 0.12209)},
        (0.08449, 0.09114, 0.08484),
    ),
    _PaperPeriod(
        Text("Normal period, 2003-09-01 to 2008-08-29"),
        {
            "n": 1258,
            "min": -0.0853,
            "max": 0.1080,
            "sd": 0.0200,
            "skewness": 0.0252,
            "kurtosis": 4.7847,
            "jb": 167.08,
        },
        {
            "mu": (0.00110, 0.00116, 0.00111, 0.00111),
            "omega": (0.00015, 0.00032, 0.00021, 0.00028),
            "alpha": (0.09317, 0.09072, 0.09242, 0.09011),
            "beta": (0.85625, 0.85562, 0.85589, 0.85606),
            "gamma": (0.29482, 0.39610, 0.33784, 0.38932),
            "delta": (1.53249, 1.36293, 1.45812, 1.39426),
            "log_xi": (None, None, None, -0.02210),
            "nu": (None, None, None, 11.05424),
            "persistence": (0.939872, 0.932488, 0.936070, 0.935354),
            "loglik": (3188.26, 3199.76, 3195.53, 3199.89),
            "aic": (-5.0592, -5.0759, -5.0692, -5.0745),
            "q20": (29.4290, 29.6660, 29.5239, 29.6608),
            "q2_20": (14.8756, 15.8871, 15.3049, 15.8778),
        },
        {"long": (16, 0.012719, 0.8648, 0.3524, 0.056856), "short": (8, 0.00636, 1.9342, 0.1643, 0.068215)},
        (0.04659, 0.04846, 0.04651),
    ),
)
_NEEDS = Text(
    'The paper, "Value at Risk Analysis with Expected Shortfall", studies the ISE-30 index (now BIST 30). '
    "The figures can agree only on its daily closes from 1998-08-31 to 2008-08-29, with the two periods "
    "below, 99% confidence and the skewt distribution. The ISE-100 gives nearby figures. Other data gives "
    "unrelated ones."
)
_NOTE = Text(
    "Losses are positive here and negative in the paper, which prints the short side's failure rate as 1 "
    "less the rate, and ln ξ as ξ. Its V for the skewed t uses a formula for the uncentred variable; the "
    "exact values for its estimates are 0.962066 and 0.933342. Its APGARCH VaR is read as the period's mean "
    "VaR."
)


def write(page: Page, periods: Sequence[Period], fits: Sequence[Fits], backtests: Sequence[Backtest]) -> None:
    page.gap()
    page.paragraph(_NEEDS)
    page.note(_NOTE)
    for paper, period, fit, backtest in zip(_PAPER, periods, fits, backtests, strict=False):
        page.heading(compose("{paper}: {name}", paper=PAPER, name=paper.name), new_page=period.number > 1)
        page.paragraph(
            Calc(sentence("{live}: {title}", live=quote(LIVE), title=period.title().formula)), lines=1
        )
        _write_statistics(page, paper, fit)
        _write_estimates(page, paper, fit)
        _write_tests(page, paper, backtest)
        _write_var(page, paper, period, backtest)


def _pair(printed: float | None, live: str | None, fmt: str) -> list[Content]:
    return [None if printed is None else Published(printed, fmt), Calc(live, fmt) if live else None]


def _write_statistics(page: Page, paper: _PaperPeriod, fit: Fits) -> None:
    table = page.table(TABLE.format(number=1), PAPER, LIVE)
    for key, printed in paper.statistics.items():
        label, fmt = STATISTICS[key]
        table.add(label, *_pair(printed, fit.statistics[key], fmt))
    page.gap()


def _write_estimates(page: Page, paper: _PaperPeriod, fit: Fits) -> None:
    page.groups(("", 1), *((name, 2) for name in DISTRIBUTIONS.values()))
    table = page.table(TABLE.format(number=3), *[PAPER, LIVE] * len(DISTRIBUTIONS))
    for key, (label, fmt) in (PARAMETERS | DIAGNOSTICS).items():
        row: list[Content] = []
        for dist, printed in zip(DISTRIBUTIONS, paper.estimates[key], strict=True):
            row += _pair(
                printed, fit.figures.get((dist, key)), formats.decimals(5) if key == "omega" else fmt
            )
        table.add(label, *row)
    page.gap()


def _write_tests(page: Page, paper: _PaperPeriod, backtest: Backtest) -> None:
    page.groups(("", 1), *((name, 2) for name in SIDES.values()))
    table = page.table(TABLE.format(number=4), *[PAPER, LIVE] * len(SIDES))
    rows = TESTS | {"mean_loss": (MEAN_LOSS, formats.percent(3))}
    for index, (key, (label, fmt)) in enumerate(rows.items()):
        pairs = (_pair(paper.tests[side][index], backtest.tests[side, key], fmt) for side in SIDES)
        table.add(label, *(cell for pair in pairs for cell in pair))
    page.gap()


def _write_var(page: Page, paper: _PaperPeriod, period: Period, backtest: Backtest) -> None:
    page.groups(("", 1), (Text("Long position"), 2), (Text("On 100,000"), 2))
    table = page.table(TABLE.format(number=5), PAPER, LIVE, PAPER, LIVE)
    live = {
        "parametric": f"RISK_VAR({period.returns},{PARAMETRIC},{CONFIDENCE})",
        "historical": f"RISK_VAR({period.returns},{HISTORICAL},{CONFIDENCE})",
        "mean": f"AVERAGE({period.var['long']})",
    }
    rows = [
        (compose("{var}: {method}", var=VAR, method=METHODS[method]), formula)
        for method, formula in live.items()
    ]
    rows.append((MEAN_LOSS, backtest.tests["long", "mean_loss"]))
    for (label, formula), printed in zip(rows, (*paper.var, paper.tests["long"][-1]), strict=True):
        share = table.ahead(2)
        in_money = _pair(
            round(printed * 100_000), f"IF(ISNUMBER({share}),{share}*100000,{share})", formats.MONEY
        )
        table.add(label, *_pair(printed, formula, formats.percent(3)), *in_money)
