"""The flags that say which workbook to make, shared by the commands that make them."""

import dataclasses
import functools
from collections.abc import Callable
from pathlib import Path
from typing import Any

import click

from addin.cli.reading import Day
from xlsx_templates import LANGUAGES, TEMPLATES, Period, ReportOptions


class Days(click.ParamType):
    name = "FROM:TO"

    def convert(self, value: Any, param: click.Parameter | None, ctx: click.Context | None) -> Period:
        first, colon, last = str(value).partition(":")
        if not colon:
            self.fail(f"{value} is not a period. Write it as 2020-01-01:2023-12-31.", param, ctx)
        return Day().convert(first, param, ctx), Day().convert(last, param, ctx)


class Number(click.ParamType):
    """A number as a cell would read it: with either decimal mark, unless that leaves it ambiguous."""

    name = "number"

    def convert(self, value: Any, param: click.Parameter | None, ctx: click.Context | None) -> float:
        from riskfuncs.formulas.cells.values import number_readings

        readings = set(number_readings(str(value)).values())
        if not readings:
            self.fail(f"{value} is not a number.", param, ctx)
        if len(readings) > 1:
            meanings = " or ".join(f"{reading:.15g}" for reading in sorted(readings))
            self.fail(f"{value} may mean {meanings}. Write it without a thousands mark.", param, ctx)
        return readings.pop()


def _for_templates(option: str, words: str) -> str:
    return (
        f"{words} For {', '.join(name for name, template in TEMPLATES.items() if option in template.takes)}."
    )


lang_flag = click.option(
    "--lang",
    type=click.Choice(LANGUAGES, case_sensitive=False),
    default="en",
    help="The language of the labels. Default en.",
)
_FLAGS = (
    click.option(
        "--template",
        "-t",
        required=True,
        type=click.Choice(list(TEMPLATES), case_sensitive=False),
        help="Which workbook to make.",
    ),
    lang_flag,
    click.option(
        "--period",
        "periods",
        type=Days(),
        multiple=True,
        help=_for_templates("periods", "A period to study on its own. Repeat it for several."),
    ),
    click.option("--confidence", type=Number(), help=_for_templates("confidence", "Such as 0.99 or 99.")),
    click.option(
        "--value", type=Number(), help=_for_templates("value", "The position's value, negative if short.")
    ),
    click.option(
        "--simulate", is_flag=True, help=_for_templates("simulate", "Use the paper's six simulated series.")
    ),
    click.option(
        "--positions",
        type=click.Path(path_type=Path),
        metavar="FILE",
        help=_for_templates("positions", "A table of positions."),
    ),
)


def report_flags(command: Callable[..., Any]) -> Callable[..., Any]:
    """Add the flags to a command, which gets them as `template` and `report_options`."""

    @functools.wraps(command)
    def with_options(*args: Any, template: str, **flags: Any) -> Any:
        options = ReportOptions(
            **{field.name: flags.pop(field.name) for field in dataclasses.fields(ReportOptions)}
        )
        TEMPLATES[template].check(options)
        return command(*args, template=TEMPLATES[template], report_options=options, **flags)

    for flag in reversed(_FLAGS):
        with_options = flag(with_options)  # type: ignore[assignment]
    return with_options
