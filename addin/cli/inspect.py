"""`riskfuncs inspect`: how a price file is read."""

import datetime
import json
from pathlib import Path
from typing import Any

import click

from addin.cli.reading import reading_flags
from addin.failures import say
from riskfuncs.prices import PriceSeries, ReadOptions, read_series
from riskfuncs.statistics.returns import from_prices


@click.command()
@click.argument("file", type=click.Path(path_type=Path))
@reading_flags
@click.option("--json", "as_json", is_flag=True, help="Print JSON, for scripts.")
def inspect(file: Path, read_options: ReadOptions, as_json: bool) -> None:
    """Show how a price file is read, and what is doubtful in it."""
    facts = _facts(read_series(file, read_options))
    click.echo(json.dumps(facts, indent=2, default=datetime.date.isoformat) if as_json else _in_words(facts))


def _facts(series: PriceSeries) -> dict[str, Any]:
    has_sd = len(series) > 2 and series.prices.min() > 0
    return {
        "name": series.name,
        "column": series.column,
        "n_prices": len(series),
        "first_date": series.dates[0].item(),
        "first_price": series.prices[0].item(),
        "last_date": series.dates[-1].item(),
        "last_price": series.prices[-1].item(),
        "sd_log_returns": from_prices(series.prices).std(ddof=1).item() if has_sd else None,
        "warnings": [say(getattr(warning, "message", warning.en)) for warning in series.warnings],
        "warning_details": [
            {"kind": warning.kind, "date": warning.date, **warning.figures} for warning in series.warnings
        ],
    }


def _in_words(facts: dict[str, Any]) -> str:
    sd = facts["sd_log_returns"]
    lines = [
        f"Series   {facts['name']}",
        f"Column   {facts['column']}",
        f"Prices   {facts['n_prices']:,}",
        f"First    {facts['first_date']}  {facts['first_price']:.10g}",
        f"Last     {facts['last_date']}  {facts['last_price']:.10g}",
        "Spread   " + ("no log returns" if sd is None else f"{sd:.3%} (standard deviation of log returns)"),
    ]
    return "\n".join(lines + ([f"Warning: {text}" for text in facts["warnings"]] or ["No warnings."]))
