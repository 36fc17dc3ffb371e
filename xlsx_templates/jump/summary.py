"""The first sheet: how much can I lose once jumps are allowed for, and is the extra capital worth it?"""

from dataclasses import replace

from xlsx_templates.jump import backtest
from xlsx_templates.jump.backtest import cell
from xlsx_templates.jump.forecasts import (
    DAYS_TESTED,
    MIN_TEST_DAYS,
    MODEL,
    MODELS,
    RETURN_DATES,
    THRESHOLD,
    WINDOW,
    WITHOUT_JUMPS,
    Forecasts,
)
from xlsx_templates.jump.jumps import JUMP_COUNT, JUMPS
from xlsx_templates.kit import (
    ANSWER,
    Between,
    Calc,
    Chart,
    Input,
    Page,
    Plot,
    Text,
    Tile,
    common,
    day,
    formats,
    money,
    passed,
    percent,
    sentence,
    style,
    times,
)
from xlsx_templates.kit.common import CONFIDENCE, ES, SIDE, TAIL, VALUE, amount
from xlsx_templates.kit.daily_columns import picked_column
from xlsx_templates.options import ReportOptions

_PAPER_WINDOW, _PAPER_DAYS, _PAPER_THRESHOLD = 1000, 1060, 9

_LOSS = Text(
    "On the trading day after {day}, in the worst {tail} of outcomes, a {side} position of {value} loses "
    "{with_jumps} on average once jumps are allowed for, and {without} if they are not."
)
_RECORD = Text(
    "Over the last {days} days, the loss went beyond the ES {hits} with jumps and {plain_hits} without. "
    "The extra capital held averaged {cushion} against {plain_cushion}. The best score for VaR and ES "
    'together goes to "{best}", which beats {worse} of the other six models by more than chance.'
)


def write(page: Page, options: ReportOptions, forecasts: Forecasts) -> None:
    page.fit_on_one_sheet_of_paper()
    page.heading(Text("How much can I lose if the price jumps?"))
    _write_answer(page, forecasts)
    page.heading(Text("Seven models"))
    _write_models(page, forecasts)
    page.heading(Calc(f'{common.PICKED_MODEL}&""'))
    page.charts(_es_chart(page, forecasts), rows=14)
    _write_inputs(page, options)


def _write_answer(page: Page, forecasts: Forecasts) -> None:
    count = f"COUNT({forecasts.studied})"
    share = Text("{share} of {count} days")
    with_jumps, without, *_ = page.tiles(
        Tile(
            Text("ES with jumps"),
            Calc(cell("next_losses", 0), formats.MONEY, "expected_shortfall"),
            Calc(
                sentence(Text("One day, {level}, normal sizes"), level=percent(CONFIDENCE, None)),
                needs=[TAIL],
            ),
        ),
        Tile(
            Text("ES without jumps"),
            Calc(cell("next_losses", WITHOUT_JUMPS), formats.MONEY, "shortfall_without_jumps"),
            MODELS[WITHOUT_JUMPS][0],
        ),
        Tile(
            JUMPS,
            Calc(JUMP_COUNT, formats.COUNT),
            Calc(sentence(share, share=percent(f"{JUMP_COUNT}/{count}", 1), count=money(count))),
        ),
        Tile(
            Text("Backtest with jumps"),
            replace(passed(cell("es_p", 0)), name="backtest_verdict"),
            backtest.ES_TEST,
        ),
    )
    loss = sentence(
        _LOSS,
        day=day(f"MAX({RETURN_DATES})"),
        **common.POSITION,
        with_jumps=money(with_jumps),
        without=money(without),
    )
    page.paragraph(Calc(loss, name=ANSWER, needs=[with_jumps, without]), lines=2)
    record = sentence(
        _RECORD,
        days=money(DAYS_TESTED),
        hits=times(cell("hits", 0)),
        plain_hits=times(cell("hits", WITHOUT_JUMPS)),
        cushion=money(cell("extra_capital", 0)),
        plain_cushion=money(cell("extra_capital", WITHOUT_JUMPS)),
        best="INDEX(model_labels,MATCH(SMALL(joint_losses,1),joint_losses,0))",
        worse='COUNTIF(joint_p,"<=0.05")',
    )
    page.paragraph(Calc(record, name="record"), lines=3)


def _write_models(page: Page, forecasts: Forecasts) -> None:
    table = page.table(
        MODEL,
        Text("Next day's ES"),
        Text("In money"),
        backtest.HITS,
        backtest.CUSHION,
        backtest.ES_TEST,
        backtest.AGAINST_BEST,
    )
    for row, model in enumerate(forecasts.models):
        es = f"RISK_ES({forecasts.latest},{model.text},{CONFIDENCE},1,{SIDE})"
        table.add(
            model.label,
            Calc(es, formats.PERCENT, needs=[TAIL]),
            amount(table.ahead(1)),
            Calc(cell("hits", row), formats.COUNT),
            Calc(f"{cell('cushions', row)}*ABS({VALUE})", formats.MONEY),
            passed(cell("es_p", row)),
            backtest.against_best(row),
        )
    for column, name in ((1, "next_es"), (2, "next_losses"), (4, "extra_capital")):
        table.column(column, name)
    common.warn_of_negative_var(page, "next_es")


def _es_chart(page: Page, forecasts: Forecasts) -> Chart:
    book = page.book
    es = picked_column(book, ES, "es_table", common.MODEL_NUMBER, formats.PERCENT, "picked_es")
    losses = book.daily.derived(
        Text("The day's loss"), f'{forecasts.studied}*IF({SIDE}="long",-1,1)', name="losses"
    )
    dates, drawn_losses, drawn_es = book.chart_data.thin(book.data.dates, losses, es)
    plots = [Plot(drawn_losses, "thin", style.GREY), Plot(drawn_es, colour=style.RED)]
    title = Text("Each day's loss against its forecast ES")
    return Chart(title, dates, plots, y_format=formats.percent(0))


def _write_inputs(page: Page, options: ReportOptions) -> None:
    page.heading(common.INPUTS)
    common.confidence_input(page, options.confidence)
    common.value_input(page, options.value)
    page.line(
        Text("Jump threshold c"),
        Input(_PAPER_THRESHOLD, formats.decimals(2), Between(2, 100), THRESHOLD),
        Text("9 marks moves of over three volatilities, and 3.84 about 5% of days."),
    )
    page.line(
        Text("Window"),
        Input(_PAPER_WINDOW, formats.COUNT, Between(250, 100_000, whole=True), WINDOW),
        Text("The returns that each day's forecast is fitted to."),
    )
    common.days_input(page, _PAPER_DAYS, MIN_TEST_DAYS)
    common.model_input(page, MODELS[0][0], "model_labels")
