"""The commands that set up the spreadsheet add-ins.

Each host is a package `addin.<host>` with `build(output)`, `checks()`, `installed_language()`, and
`install()` and `uninstall()`, which return the lines to print. An add-in is built in the current language.
"""

import platform
import sys
from collections.abc import Iterator
from importlib import import_module
from pathlib import Path
from types import ModuleType

import click

import riskfuncs
from addin.checks import Check
from addin.cli.language import echo, lang_flag
from addin.failures import reason, say
from riskfuncs.errors import InputError
from riskfuncs.i18n import Message, using

HOSTS = {"excel": "Excel", "libreoffice": "LibreOffice"}
_MARKS = {"ok": "ok", "warning": Message("warning"), "failed": Message("FAILED"), "absent": "-"}

_host_argument = click.argument("host", type=click.Choice(list(HOSTS), case_sensitive=False))


def _package(host: str) -> ModuleType:
    return import_module(f"addin.{host}")


@click.command()
@_host_argument
@click.option("-o", "--output", required=True, type=click.Path(path_type=Path), help="The file to write.")
@lang_flag("The add-in's language. Default en.", expose_value=False)
def build(host: str, output: Path) -> None:
    """Write the add-in (.xlam or .oxt) without installing it."""
    _package(host).build(output)
    echo(Message("Wrote {path}", path=output))


@click.command()
@_host_argument
@lang_flag("The add-in's language. Default: that of the installed add-in, or else en.", default=None)
@click.pass_context
def install(ctx: click.Context, host: str, lang: str | None) -> None:
    """Install the add-in for the current user."""
    ctx.find_root().with_resource(using(lang or _package(host).installed_language()))
    lines = _package(host).install()
    echo(Message("Compiling the GARCH routines, so that the first cell need not. This can take a minute."))
    import_module("riskfuncs.warm_up").compile_kernels()
    echo(*lines)


@click.command()
@_host_argument
@lang_flag(expose_value=False)
def uninstall(host: str) -> None:
    """Remove what install put in place, and nothing else."""
    echo(*_package(host).uninstall())


@click.command()
@lang_flag(expose_value=False)
def doctor() -> None:
    """Check each link between a cell and Python, and say how to fix it."""
    echo(f"riskfuncs {riskfuncs.__version__}, Python {platform.python_version()}: {sys.executable}")
    width = 1 + max(len(say(mark)) for mark in _MARKS.values())
    statuses = set()
    for host, title in HOSTS.items():
        echo("", title)
        for check in _checks(host):
            echo(f"  {say(_MARKS[check.status]):<{width}}{say(check.name)}: {say(check.found)}")
            if check.status != "ok" and check.fix:
                echo(f"  {'':<{width}}{say(check.fix)}")
            statuses.add(check.status)

    if "failed" in statuses:
        raise InputError("A check failed. Fix the first one as it says, then run doctor again.")
    if statuses == {"absent"}:
        raise InputError("No add-in is installed, so no spreadsheet has the risk functions yet.")
    echo("", Message("No check failed."))


def _checks(host: str) -> Iterator[Check]:
    """A host's checks. An exception in one must not hide the other host's."""
    try:
        yield from _package(host).checks()
    except Exception as error:
        fix = Message("Run: riskfuncs install {host}", host=host)
        yield Check(Message("Checks"), "failed", reason(error), fix)
