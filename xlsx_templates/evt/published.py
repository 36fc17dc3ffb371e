"""The paper's three tables beside the live figures."""

from xlsx_templates.evt.fits import FAMILY, LOCATION, SCALE, SHAPE, gev_quantile
from xlsx_templates.evt.maxima import LEVELS
from xlsx_templates.kit import Calc, Column, Page, Published, Text, compose, formats
from xlsx_templates.kit.common import LIVE, PAPER, STATISTICS

_BLOCK = 20
_STATISTICS = {"mean": 0.0013, "sd": 0.0366, "skewness": 0.41625, "kurtosis": 3.99314, "jb": 74.52263}
_ESTIMATES = {"mu": (LOCATION, 0.05623757), "sigma": (SCALE, 0.0246110), "xi": (SHAPE, 0.068374)}
_NORMAL_VAR = {0.95: 0.0615, 0.99: 0.086444}
_GEV_VAR = {0.95: 0.13724, 0.99: 0.1891999}

_NEEDS = Text(
    'The paper, "Estimating Value at Risk with Extreme Value Theory" (2004), studies the ISE-100 index (now '
    "BIST 100) from 1998-01-01 to 2002-01-03. That index comes nearest from the close of 1997-12-31 on, with "
    "the close repeated on holidays; starting a day later shifts every block, and ξ with them. Other data "
    "gives unrelated figures. This sheet keeps the paper's choices whatever the inputs: blocks of 20 days, "
    "weighted moments, and the largest rises, which are a short position's losses."
)
_MOMENTS = Text(
    "The paper's skewness and kurtosis do not reproduce: the index gives about -0.03 and 6.1 for those years."
)
_NOTE = Text(
    "The paper concludes that the normal distribution understates VaR by more than half. But its GEV figure "
    "is for the worst of 20 days and its normal figure for one. For one day, its own parameters give a lower "
    "VaR than the normal distribution at 95%, and one 13% higher at 99%."
)


def write(page: Page, returns: Column) -> None:
    page.fit_on_one_sheet_of_paper()
    page.gap()
    page.paragraph(_NEEDS)
    printed = {}

    table = page.table(Text("Summary statistics"), PAPER, LIVE)
    for key, value in _STATISTICS.items():
        label, fmt = STATISTICS[key]
        live = Calc(f'RISK_DESCRIBE({returns},"{key}")', fmt)
        _, printed[key], _ = table.add(label, Published(value, fmt), live)
    page.note(_MOMENTS)
    page.gap()

    def fit(key: str, fmt: str = formats.GENERAL) -> Calc:
        return Calc(f'RISK_FIT({returns},"gev block={_BLOCK} estimator=pwm","{key}","short")', fmt)

    table, fmt = page.table(Text("GEV estimates"), PAPER, LIVE), formats.decimals(6)
    for key, (label, value) in _ESTIMATES.items():
        _, printed[key], _ = table.add(label, Published(value, fmt), fit(key, fmt))
    table.add(FAMILY, Published("Fréchet"), fit("family"), lines=1)
    page.gap()
    _write_var(page, returns, printed)
    page.gap()
    page.paragraph(_NOTE)


def _write_var(page: Page, returns: Column, printed: dict[str, str]) -> None:
    fmt = formats.percent(3)
    table = page.table(Text("VaR"), PAPER, LIVE, Text("From the paper's estimates"))

    def add(name: Text, level: float, paper: float | None, model: str, recomputed: str) -> None:
        table.add(
            compose("{name}, {level}", name=name, level=LEVELS[level]),
            Published(paper, fmt) if paper else None,
            Calc(f'RISK_VAR({returns},"{model}",{level},1,"short")', fmt),
            Calc(recomputed, fmt),
        )

    def quantile(probability: str) -> str:
        return gev_quantile(printed["mu"], printed["sigma"], printed["xi"], probability)

    for level, paper in _NORMAL_VAR.items():
        normal = f"NORMSINV({level})*{printed['sd']}+{printed['mean']}"
        add(Text("Normal, one day"), level, paper, "normal", normal)
    for level, paper in _GEV_VAR.items():
        name = Text("GEV, worst of 20 days")
        add(name, level, paper, f"gev block={_BLOCK} basis=block", quantile(f"{level}"))
    for level in LEVELS:
        name = Text("GEV, one day: not in the paper")
        add(name, level, None, f"gev block={_BLOCK}", quantile(f"{level}^{_BLOCK}"))
