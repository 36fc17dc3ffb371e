"""Making a recorded call, which is a Python expression over public names and the release's inputs."""

import json
import tempfile
from functools import cache, partial
from pathlib import Path

import numpy as np

import riskfuncs
from riskfuncs.prices import series_from_rows
from tests.release import running
from tests.release.comparison import places
from xlsx_templates import ReportOptions


def answer(release, call):
    try:
        return _plain(eval(call, _namespace(release)))
    except riskfuncs.InputError:
        return "<InputError>"
    except riskfuncs.FitError:
        return "<FitError>"


def results(release, call):
    """The released places, today's, and the tolerance."""
    tolerance, released = release.answers[call]
    return places(released), places(answer(release, call)), tolerance


@cache
def _namespace(release):
    functions = {name: getattr(riskfuncs.formulas, name) for name in riskfuncs.formulas.__all__}
    helpers = {helper.__name__: partial(helper, release) for helper in (inspect_json, documented_template)}
    return {"fit": riskfuncs.fit, **functions, **helpers, **release.ranges}


def inspect_json(release, arguments):
    name = arguments.split()[0]
    with tempfile.TemporaryDirectory() as folder:
        Path(folder, name).write_text(release.inputs["files"][name], encoding="utf-8")
        return json.loads(running.command(f"inspect {arguments} --json", folder))


def documented_template(release, lang):
    """The headline of the template that the release's manual teaches."""
    module = {}
    exec((release.folder / "template.txt").read_text(encoding="utf-8"), module)
    days = np.datetime64("1899-12-30") + np.array(release.ranges["dates"][:300])
    rows = [("Date", "USDTRY"), *zip(days.tolist(), release.ranges["prices"][:300], strict=True)]
    report = module["build"]([series_from_rows(rows)], ReportOptions(lang)).finish()
    return [[headline.label, headline.value] for headline in report.headlines]


def _plain(result):
    if isinstance(result, dict):
        return {key: _plain(value) for key, value in result.items()}
    if isinstance(result, list | np.ndarray):
        return [_plain(part) for part in result]
    if result is None:
        return "<null>"
    return result.item() if isinstance(result, np.generic) else result
