"""The first sheet: does the more advanced model need less capital, and is it ever in the red?"""

from collections.abc import Sequence
from dataclasses import replace

from riskfuncs.capital.basel_study import PAPER_DAYS
from xlsx_templates.basel import models, ranking, series
from xlsx_templates.basel.studies import (
    FIGURES,
    LEFT_OUT,
    MIN_TEST_DAYS,
    RANK,
    SERIES,
    SERIES_NUMBER,
    Results,
    mark_zones,
    of_picked,
)
from xlsx_templates.kit import (
    ANSWER,
    Between,
    Calc,
    Input,
    OneOf,
    Page,
    Text,
    Tile,
    common,
    compose,
    formats,
    money,
    percent,
    quote,
    sentence,
    verdict,
)
from xlsx_templates.kit.common import VALUE
from xlsx_templates.options import ReportOptions

_PICKED_SERIES = "picked_series"
_CHARGES, _REDS = "summary_charges", "summary_reds"

_TOO_FEW = Text("Too few prices")
_COMPARED = Text(
    "On {name}, a long position of {value} needed on average {advanced} of capital under the cheapest "
    "advanced model ({advanced_model}), and {simple} under the cheapest simple one ({simple_model})."
)
_ONE_KIND = Text(
    "On {name}, a long position of {value} needed on average {least} of capital under the cheapest model "
    "({model}). The history is too short to set simple models against advanced ones."
)
_NONE_RED = Text("None of the models that ran was ever in the red zone.")
_SOME_RED = Text(
    "In the red zone for at least a quarter, when a supervisor may ask for the model to be replaced: "
    "{models}."
)
_OF_EACH_KIND = Text("{simple} of the simple models and {advanced} of the advanced ones")
_OF_THOSE_RUN = Text("{reds} of the {count} that ran")
_CHEAPEST_RED = Text(" The cheapest model is among them.")
_ACROSS = Text(
    "Of the {count} series on which both kinds ran, an advanced model needed least capital in {wins}. The "
    "Ranking sheet has them all."
)


def write(page: Page, options: ReportOptions, studies: Sequence[Results]) -> None:
    page.fit_on_one_sheet_of_paper()
    page.heading(Text("Does the more advanced model need less capital?"))
    _write_answer(page, studies)
    page.gap()
    _write_table(page, studies)
    page.heading(Calc(common.PICKED_MODEL + '&""'))
    page.charts(series.path_chart(page.book, studies), rows=14)
    _write_inputs(page, options, len(studies))


def _write_answer(page: Page, studies: Sequence[Results]) -> None:
    simple_model, simple, advanced_model, advanced, in_red = (
        f"INDEX({column},{SERIES_NUMBER})" for column in ranking.BEST
    )
    both, least = f"COUNT({simple},{advanced})=2", f"SMALL({_CHARGES},1)"
    cheapest = f"MATCH({least},{_CHARGES},0)"
    share = Text("{share} of the position, on average")
    of_so_many = Text("Of the {count} that ran")
    answer = verdict(
        [least],
        (f"NOT({both})", _TOO_FEW, None),
        (f"{advanced}<{simple}", common.YES, None),
        ("TRUE", common.NO, None),
    )
    _, model, capital, reds = page.tiles(
        Tile(
            Text("Advanced needs less"),
            replace(answer, name="advanced_needs_less"),
            Text("The best of each kind"),
        ),
        Tile(
            Text("Cheapest model"),
            Calc(f"INDEX({models.LABELS},{cheapest})", name="cheapest_model"),
            Text("With its window"),
        ),
        Tile(
            Text("Its capital"),
            Calc(f"{least}*{VALUE}", formats.MONEY, "least_capital", [VALUE]),
            Calc(sentence(share, share=percent(least, 1))),
        ),
        Tile(
            Text("Models ever in the red"),
            Calc(in_red, formats.COUNT, "models_ever_red"),
            Calc(sentence(of_so_many, count=f"COUNT({_CHARGES})")),
        ),
    )
    position = {"name": of_picked([results.name for results in studies]), "value": money(VALUE)}
    compared = sentence(
        _COMPARED,
        advanced=money(f"{advanced}*{VALUE}"),
        simple=money(f"{simple}*{VALUE}"),
        advanced_model=advanced_model,
        simple_model=simple_model,
        **position,
    )
    one_kind = sentence(_ONE_KIND, least=money(capital), model=model, **position)
    said = compose("IF({both},{compared},{one_kind})", both=both, compared=compared, one_kind=one_kind)
    page.paragraph(Calc(said, name=ANSWER, needs=[capital]), lines=2)

    simple_reds = f'COUNTIF(INDEX({_REDS},1):INDEX({_REDS},{models.SIMPLE_ROWS}),">0")'
    # A kind that did not run must not seem to have stayed out of the red.
    which = compose(
        "IF({both},{each_kind},{those_run})",
        both=both,
        each_kind=sentence(_OF_EACH_KIND, simple=simple_reds, advanced=f"({reds}-{simple_reds})"),
        those_run=sentence(_OF_THOSE_RUN, reds=reds, count=f"COUNT({_CHARGES})"),
    )
    said = compose(
        'IF({reds}=0,{none},{some}&IF(INDEX({column},{cheapest})>0,{cheapest_too},""))',
        reds=reds,
        none=quote(_NONE_RED),
        some=sentence(_SOME_RED, models=which),
        column=_REDS,
        cheapest=cheapest,
        cheapest_too=quote(_CHEAPEST_RED),
    )
    page.paragraph(Calc(said, name="red_zone_answer", needs=[reds]), lines=2)
    if len(studies) > 1:
        ran = "ISNUMBER(simple_charges)*ISNUMBER(advanced_charges)"
        wins = f"SUMPRODUCT({ran}*(advanced_charges<simple_charges))"
        page.paragraph(
            Calc(sentence(_ACROSS, count=f"SUMPRODUCT({ran})", wins=wins), name="across_series"), lines=1
        )


def _write_table(page: Page, studies: Sequence[Results]) -> None:
    keys = ("exceptions", "yellow", "red", "charge")
    capital = Text("Capital", context="amount")
    table = page.table(models.MODEL, *(FIGURES[key][0] for key in keys), capital, RANK)
    for row in range(len(models.ROWS)):
        picked = {key: of_picked([results.cell(key, row) for results in studies]) for key in (*keys, "rank")}
        charge = table.ahead(len(keys))
        amount = compose(f'IF({charge}="{LEFT_OUT}",{{short}},{charge}*{VALUE})', short=quote(_TOO_FEW))
        cells = table.add(
            models.label(row),
            *(Calc(picked[key], FIGURES[key][1]) for key in keys),
            Calc(amount, formats.MONEY, needs=[VALUE]),
            Calc(picked["rank"], formats.COUNT),
        )
        mark_zones(page, *cells[2:4])
    table.column(3, _REDS)
    table.column(4, _CHARGES)


def _write_inputs(page: Page, options: ReportOptions, series_count: int) -> None:
    book = page.book
    page.heading(common.INPUTS)
    page.line(
        Text("Position value"),
        Input(options.value or 1_000_000, formats.MONEY, Between(0.01, 1e15), VALUE),
        Text("A long position, in any currency."),
    )
    common.days_input(page, PAPER_DAYS, MIN_TEST_DAYS)
    note = Text("The Models sheet sets the eleven rows.")
    common.model_input(page, "EWMA 250", models.LABELS, note)
    number = "1"
    if series_count > 1:
        names = OneOf(book.define("series_names", book.data.names))
        entry = Input(None, rule=names, name=_PICKED_SERIES, optional=True)
        page.line(SERIES, entry, Text("For this sheet and the charts. Blank is the first."))
        number = f'IF({_PICKED_SERIES}="",1,MATCH({_PICKED_SERIES},series_names,0))'
    book.calculation(Text("Number of the picked series"), Calc(number, name=SERIES_NUMBER))
