"""`riskfuncs inspect`: how a price file is read."""

import datetime
import json
from pathlib import Path
from typing import Any

import click

from addin.cli.language import echo, lang_flag
from addin.cli.reading import reading_flags
from addin.failures import say
from riskfuncs.i18n import Message
from riskfuncs.prices import PriceSeries, ReadOptions, read_series
from riskfuncs.statistics.returns import from_prices


@click.command()
@click.argument("file", type=click.Path(path_type=Path))
@reading_flags
@click.option("--json", "as_json", is_flag=True, help="Print JSON, for scripts.")
@lang_flag(expose_value=False)
def inspect(file: Path, read_options: ReadOptions, as_json: bool) -> None:
    """Show how a price file is read, and any warnings about it."""
    facts = _facts(read_series(file, read_options))
    echo(*([json.dumps(facts, indent=2, default=datetime.date.isoformat)] if as_json else _in_words(facts)))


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
        "warnings": [say(warning.message) for warning in series.warnings],
        "warning_details": [
            {"kind": warning.kind, "date": warning.date, **warning.figures} for warning in series.warnings
        ],
    }


def _in_words(facts: dict[str, Any]) -> list[str]:
    sd = facts["sd_log_returns"]
    rows = {
        Message("Series"): facts["name"],
        Message("Column"): facts["column"],
        Message("Prices"): Message("{count:,}", count=facts["n_prices"]),
        Message("First"): Message("{day}  {price:.10g}", day=facts["first_date"], price=facts["first_price"]),
        Message("Last"): Message("{day}  {price:.10g}", day=facts["last_date"], price=facts["last_price"]),
        Message("Std dev"): Message("no log returns")
        if sd is None
        else Message("{sd:.3%} (standard deviation of log returns)", sd=sd),
    }
    width = 2 + max(len(say(label)) for label in rows)
    lines = [f"{say(label):<{width}}{say(value)}" for label, value in rows.items()]
    warnings: list[str] = [Message("Warning: {warning}", warning=text) for text in facts["warnings"]]
    return lines + (warnings or [Message("No warnings.")])
