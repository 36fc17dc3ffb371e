"""Flags typed into a cell or a box, so that a message's "use --date-order" can be followed there."""

import shlex
from collections.abc import Sequence

import click

from addin.cli.reading import reading_flags
from addin.cli.report_flags import report_flags
from riskfuncs import InputError
from riskfuncs.i18n import Message, join, language
from riskfuncs.parsing.words import quoted
from riskfuncs.prices import ReadOptions
from xlsx_templates import ReportOptions, Template

Choices = tuple[Template, ReadOptions, ReportOptions]


@click.command(add_help_option=False)
@report_flags
@reading_flags
def _choices(template: Template, read_options: ReadOptions, report_options: ReportOptions) -> Choices:
    return template, read_options, report_options


def read_flags(named: Sequence[tuple[str, object]], typed: str | None) -> Choices:
    """`named` are flags and their values, of which blank ones are left out. `typed` are more, as one text."""
    arguments = [f"--{flag}={value}" for flag, value in [("lang", language()), *named] if value]
    words = shlex.shlex(typed or "", posix=True)
    words.whitespace_split, words.commenters, words.escape = True, "", ""  # Windows paths hold backslashes.
    try:
        arguments += words
    except ValueError:
        raise InputError(
            "The options {text} have a quotation mark that is not closed.", text=quoted(typed)
        ) from None
    try:
        with _choices.make_context("options", arguments) as context:
            return _choices.invoke(context)
    except click.UsageError as error:
        raise _input_error(error) from None


def _input_error(error: click.UsageError) -> InputError:
    """click's own texts are English only, so the usual ones are replaced."""
    if isinstance(error, click.BadParameter) and error.param and isinstance(error.__cause__, InputError):
        flag = max(error.param.opts, key=len)
        return InputError("Invalid value for {flag}: {reason}", flag=flag, reason=error.__cause__)
    if isinstance(error, click.NoSuchOption):
        missing = Message("No such option: {flag}.", flag=error.option_name)
        near = Message("Did you mean {words}?", words=join(Message(" or "), error.possibilities or ()))
        return InputError(join(" ", [missing, near]) if error.possibilities else missing)
    return InputError("The options cannot be read: {reason}", reason=error.format_message())
