"""Each template's build time, recalculation time, calls and file size on 4,000 prices."""

import io
import re
import zipfile
from collections.abc import Iterator
from functools import partial

from benchmarks.timing import Row, uncached_seconds
from riskfuncs.formulas.registry import functions
from xlsx_templates import TEMPLATES, Template, build_report
from xlsx_templates.recalc import recalculate

PRICES = 4000
MAX_SECONDS = 20
MAX_BYTES = 2_000_000
MAX_CALLS = 1000


def rows() -> Iterator[Row]:
    for template in TEMPLATES.values():
        yield from _measure(template)


def _measure(template: Template) -> Iterator[Row]:
    offered = template.sample_series()
    series = [one.between(offered[0].dates[-PRICES]) for one in offered]
    # This first build also pays for imports and compiling, so it is not timed.
    content = build_report(template.name, series).content
    work = f"`{template.name}` on {PRICES:,} prices"
    for step, run in (
        ("build", partial(build_report, template.name, series)),
        ("full recalculation", partial(recalculate, content)),
    ):
        seconds = uncached_seconds(run, repeats=1)
        yield Row(f"{work}: {step}", f"{seconds:.1f} s", f"under {MAX_SECONDS} s", seconds < MAX_SECONDS)
    yield Row(f"{work}: file size", f"{len(content) / 1e6:.2f} MB", "under 2 MB", len(content) < MAX_BYTES)
    calls = _count_calls(content)
    yield Row(f"{work}: calls to our functions", str(calls), "hundreds", calls < MAX_CALLS)


def _count_calls(content: bytes) -> int:
    call = re.compile(rf"\b({'|'.join(functions())})\(".encode())
    with zipfile.ZipFile(io.BytesIO(content)) as archive:
        sheets = [archive.read(name) for name in archive.namelist() if name.startswith("xl/worksheets/sheet")]
    return sum(
        len(call.findall(formula)) for sheet in sheets for formula in re.findall(rb"<f[ >].*?</f>", sheet)
    )
