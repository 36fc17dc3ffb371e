"""`riskfuncs recalc`: fresh stored values in a workbook."""

from pathlib import Path

import click

from addin.cli.language import echo, lang_flag
from addin.files import check_target, write_whole
from riskfuncs.errors import InputError
from riskfuncs.i18n import Message, join

_CELLS_SHOWN = 5


@click.command()
@click.argument("workbook", type=click.Path(exists=True, dir_okay=False, path_type=Path))
@click.option("-o", "--output", required=True, type=click.Path(path_type=Path), help="The copy to write.")
@click.option(
    "--strict", is_flag=True, help="Write nothing and fail if a call fails or a formula is not evaluated."
)
@lang_flag(expose_value=False)
def recalc(workbook: Path, output: Path, strict: bool) -> None:
    """Refresh a workbook's stored values, with no office suite.

    WORKBOOK is an .xlsx or .xlsm file. Its copy differs only in the stored values of cells and charts.
    """
    from xlsx_templates.recalc import recalculate

    check_target(output, [workbook])
    try:
        result = recalculate(workbook.read_bytes())
    except InputError as error:
        raise InputError(join(": ", [workbook, error.message])) from error
    if output.suffix.lower() != workbook.suffix.lower():
        raise InputError(
            "Excel would not open the copy under that name. End it in {suffix}.", suffix=workbook.suffix
        )
    _list(
        Message("These calls failed:"),
        [(f.cell, join(": ", [f.function, f.reason])) for f in result.failures],
    )
    _list(
        Message(
            "These formulas were not evaluated. They keep their old values, which other cells have used:"
        ),
        [(kept.cell, kept.reason) for kept in result.kept],
    )
    if strict and (result.failures or result.kept):
        raise InputError("{path} was not written, because of --strict. Fix the cells above.", path=output)
    write_whole(output, result.content, [workbook])
    echo(
        Message(
            "Wrote {path}. Formulas evaluated: {evaluated:,}; not evaluated: {kept:,}; "
            "failed calls: {failed:,}.",
            path=output,
            evaluated=result.evaluated,
            kept=len(result.kept),
            failed=len(result.failures),
        )
    )


def _list(heading: str, notes: list[tuple[str, str]]) -> None:
    """Each reason once, with its first cells."""
    cells_by_reason: dict[str, list[str]] = {}
    for cell, reason in notes:
        cells_by_reason.setdefault(reason, []).append(cell)
    if notes:
        echo(heading, err=True)
    for reason, cells in cells_by_reason.items():
        shown = ", ".join(cells[:_CELLS_SHOWN])
        if len(cells) > _CELLS_SHOWN:
            shown = Message("{cells} and {count:,} more", cells=shown, count=len(cells) - _CELLS_SHOWN)
        echo(Message("  {cells}: {reason}", cells=shown, reason=reason), err=True)
