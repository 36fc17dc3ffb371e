"""The paper's hits and extra capital, and the tests that it lacked."""

from xlsx_templates.jump.forecasts import (
    DAYS_TESTED,
    MODEL,
    MODELS,
    RETURN_DATES,
    WINDOW,
    Forecast,
    Forecasts,
)
from xlsx_templates.kit import (
    Calc,
    Column,
    Page,
    Text,
    Tone,
    Words,
    coverage,
    day,
    formats,
    money,
    passed,
    sentence,
    verdict,
)
from xlsx_templates.kit.common import CONFIDENCE, EXCEPTIONS, SIDE, TAIL

HITS = Text("Hits: losses beyond ES")
CUSHION = Text("Extra capital")
ES_TEST = Text("Is the ES large enough?")
AGAINST_BEST = Text("Against the best")

_P_VALUE = Text("p value")
_SPAN = Text("{days} one-day forecasts, from {first} to {last}")
_PAPERS = Text(
    "Each model is refitted every day to the window before it. Extra capital is the mean over all days of "
    "the ES less that day's loss, as a share of the position. A larger ES buys fewer hits with more capital, "
    "so these two alone cannot say which model is better."
)
_TESTS = Text(
    "Kupiec's exact test asks whether the VaR was exceeded as often as it should be, and Acerbi and "
    "Szekely's Z2 whether the ES was too low: a p value under 5% fails. The joint loss scores VaR and "
    "ES together, and lower is better. The models that the Model Confidence Set keeps at 95% cannot be "
    "told from the best."
)


def cell(column: str, row: int) -> str:
    """A model's figure in one of the named columns that `write` makes. Rows count from zero."""
    return f"INDEX({column},{row + 1})"


def against_best(row: int) -> Calc:
    loss, p_value = cell("joint_losses", row), cell("joint_p", row)
    return verdict(
        [loss, p_value],
        (f"{loss}=MIN(joint_losses)", Text("Best score"), Tone.GOOD),
        (f"{p_value}>0.05", Text("Within chance"), None),
        ("TRUE", Text("Worse"), Tone.BAD),
    )


def write(page: Page, forecasts: Forecasts) -> None:
    first, last = (day(f"LARGE({RETURN_DATES},{place})") for place in (DAYS_TESTED, 1))
    page.heading(Calc(sentence(_SPAN, days=money(DAYS_TESTED), first=first, last=last), needs=[DAYS_TESTED]))
    _write_hits(page, forecasts)
    page.heading(Text("Which models pass, and which are best?"))
    _write_tests(page, forecasts)


def _es_backtest(forecasts: Forecasts, row: int, key: str) -> str:
    model = forecasts.models[row]
    return f'ES_BACKTEST({forecasts.studied},{model.var},{model.es},{CONFIDENCE},"{key}",{SIDE})'


def _days_forecast(model: Forecast) -> str:
    """The days tested, less those on which this model has no forecast."""
    return f"IF(COUNT({model.var})>0,COUNT({model.var}),{DAYS_TESTED})"


def _write_hits(page: Page, forecasts: Forecasts) -> None:
    table = page.table(
        MODEL,
        HITS,
        CUSHION,
        Text("Mean ES"),
        Text("Losses beyond VaR"),
        Text("Expected beyond VaR"),
        Text("Failed fits"),
    )
    for row, model in enumerate(forecasts.models):
        status = (
            f'ROLLING_STATUS({forecasts.studied},{model.text},{WINDOW},{CONFIDENCE},1,{SIDE},1,"carried")'
        )
        table.add(
            model.label,
            Calc(_es_backtest(forecasts, row, "hits"), formats.COUNT),
            Calc(_es_backtest(forecasts, row, "cushion"), formats.PERCENT),
            Calc(f"AVERAGE({model.es})", formats.PERCENT),
            Calc(_es_backtest(forecasts, row, "exceptions"), formats.COUNT),
            Calc(f"{_days_forecast(model)}*{TAIL}", formats.decimals(1)),
            Calc(f"{status}+{DAYS_TESTED}-{_days_forecast(model)}", formats.COUNT),
        )
    for column, name in ((0, "model_labels"), (1, "hits"), (2, "cushions"), (4, "exceptions")):
        table.column(column, name)
    page.note(_PAPERS)


def _write_tests(page: Page, forecasts: Forecasts) -> None:
    def compared(header: Words, key: str) -> Column:
        call = f'VAR_COMPARE({forecasts.studied},var_table,es_table,{CONFIDENCE},"{key}",{SIDE})'
        return page.book.tables.array(header, call, len(MODELS), formats.decimals(4))

    loss = Text("Joint loss")
    losses, set_p = compared(loss, "joint_loss"), compared(_P_VALUE, "joint_p")
    page.groups(("", 1), (EXCEPTIONS, 2), (ES_TEST, 2), (AGAINST_BEST, 3))
    result = Text("Result")
    table = page.table(MODEL, _P_VALUE, result, _P_VALUE, result, loss, _P_VALUE, result)
    for row, model in enumerate(forecasts.models):
        seen = cell("exceptions", row)
        table.add(
            model.label,
            Calc(f'KUPIEC({seen},{_days_forecast(model)},{CONFIDENCE},"exact_p")', formats.decimals(4)),
            coverage(table.ahead(1), seen, f"{_days_forecast(model)}*{TAIL}"),
            Calc(_es_backtest(forecasts, row, "z2.p"), formats.decimals(4)),
            passed(table.ahead(3)),
            *(
                Calc(cell(str(each), row), formats.decimals(4), needs=[cell(str(each), row)])
                for each in (losses, set_p)
            ),
            against_best(row),
        )
    for column, name in ((1, "kupiec_p"), (3, "es_p"), (5, "joint_losses"), (6, "joint_p")):
        table.column(column, name)
    page.note(_TESTS)
