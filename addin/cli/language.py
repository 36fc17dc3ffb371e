"""The --lang flag, and printing in the language that it names."""

from collections.abc import Callable
from typing import Any

import click

from addin.cli.values import OneOf
from addin.failures import say
from riskfuncs.i18n import LANGUAGES, using


def lang_flag(
    help: str = "The language of what is printed. Default en.", default: str | None = "en", **settings: Any
) -> Callable[..., Any]:
    """It is read before the other flags, so that their errors are translated too."""
    return click.option(
        "--lang", type=OneOf(LANGUAGES), default=default, help=help, is_eager=True, callback=_use, **settings
    )


def echo(*lines: object, err: bool = False) -> None:
    for line in lines:
        click.echo(say(line), err=err)


def _use(ctx: click.Context, _: click.Parameter, lang: str | None) -> str | None:
    # The group's context lasts until an error has been printed. Flags in a job sheet have no group.
    if ctx.parent:
        ctx.parent.with_resource(using(lang))
    return lang
