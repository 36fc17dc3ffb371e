"""`riskfuncs demo`: every template on the shipped sample."""

from pathlib import Path

import click

from addin.cli.report import show
from addin.cli.report_flags import workbook_lang_flag
from addin.files import check_target, write_whole
from xlsx_templates import TEMPLATES, ReportOptions, build_report


@click.command()
@click.option(
    "-o",
    "--output",
    type=click.Path(file_okay=False, path_type=Path),
    default="demo",
    metavar="DIR",
    help="The folder to write into. Default demo.",
)
@workbook_lang_flag
def demo(output: Path, lang: str) -> None:
    """Make every workbook from the sample of European Central Bank exchange rates."""
    paths = {name: output / f"{name}.xlsx" for name in TEMPLATES}
    for path in paths.values():
        check_target(path)
    for name, path in paths.items():
        made = build_report(name, TEMPLATES[name].sample_series(), ReportOptions(lang))
        write_whole(path, made.content)
        show(made, path)
