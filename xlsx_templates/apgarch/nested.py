"""The ten models of the paper's Table 2, each fitted and tested against APGARCH."""

from collections.abc import Sequence

from xlsx_templates.apgarch.estimates import DIAGNOSTICS, aic_per_observation
from xlsx_templates.apgarch.periods import DISTRIBUTION, Period
from xlsx_templates.kit import Calc, Page, Text, Tone, formats, verdict
from xlsx_templates.kit.common import CONFIDENCE, SIDE

# Name, model text, and the restrictions on APGARCH, one degree of freedom each.
_MODELS = (
    ("ARCH", "garch q=0", ("β = 0", "γ = 0", "δ = 2")),
    ("GARCH", "garch", ("γ = 0", "δ = 2")),
    ("GJR-ARCH", "gjr q=0", ("β = 0", "δ = 2")),
    ("GJR-GARCH", "gjr", ("δ = 2",)),
    ("TARCH", "tgarch q=0", ("β = 0", "δ = 1")),
    ("TGARCH", "tgarch", ("δ = 1",)),
    ("NARCH", "pgarch q=0", ("β = 0", "γ = 0")),
    ("PGARCH", "pgarch", ("γ = 0",)),
    ("APARCH", "apgarch q=0", ("β = 0",)),
    ("APGARCH", "apgarch", ()),
)
_HEADERS = (
    Text("Model"),
    Text("Restrictions"),
    DIAGNOSTICS["loglik"][0],
    DIAGNOSTICS["aic"][0],
    Text("Rank by AIC"),
    Text("p against APGARCH"),
    Text("Restrictions at 5%"),
    Text("Next day's VaR"),
)
_NOTE = Text(
    "Every model has the distribution chosen on the first sheet. p comes from a likelihood-ratio test, "
    "which is only approximate for β = 0. Where the restrictions are not rejected, the simpler model does "
    "as well as APGARCH."
)


def write(page: Page, periods: Sequence[Period]) -> list[Calc]:
    """Return, for each period, the name of the model with the lowest AIC."""
    best = []
    for period in periods:
        page.heading(period.title())
        best.append(_write_period(page, period))
    page.gap()
    page.note(_NOTE)
    return best


def _write_period(page: Page, period: Period) -> Calc:
    table = page.table(*_HEADERS, text_columns=2)
    logliks, aics = table.ahead(2, len(_MODELS)), table.ahead(3, len(_MODELS))
    for name, text, restrictions in _MODELS:
        model = f'"{text} dist="&{DISTRIBUTION}'
        fit = page.book.tables.fit(period.heading(name), period.returns, model)
        loglik, aic, p_value = table.ahead(2), table.ahead(3), table.ahead(5)
        lr_statistic = f"MAX(0,2*(INDEX({logliks},{len(_MODELS)})-{loglik}))"
        test = Calc(f"CHIDIST({lr_statistic},{len(restrictions)})", formats.decimals(4), needs=[loglik])
        outcome = verdict(
            [p_value], (f"{p_value}>=0.05", Text("Not rejected"), Tone.GOOD), ("TRUE", Text("Rejected"), None)
        )
        table.add(
            name,
            ",  ".join(restrictions) or Text("none"),
            Calc(fit.number("loglik"), formats.decimals(2)),
            Calc(aic_per_observation(fit), formats.decimals(4)),
            Calc(f"RANK({aic},{aics},1)", formats.COUNT, needs=[aic]),
            test if restrictions else None,
            outcome if restrictions else None,
            Calc(f"RISK_VAR({period.returns},{model},{CONFIDENCE},1,{SIDE})", formats.PERCENT),
            weight="normal" if restrictions else "strong",
        )
    return Calc(f"INDEX({table.column(0)},MATCH(1,{table.column(4)},0))")
