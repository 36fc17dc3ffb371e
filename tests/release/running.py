"""Running a command or a job sheet as its user does."""

import configparser
import pkgutil
import time
from contextlib import chdir
from unittest.mock import patch

import openpyxl
from click.testing import CliRunner

from addin import actions
from tests.release.releases import HERE

_PATIENCE_SECONDS = 300


def entry_point():
    """The `riskfuncs` command, wherever it lives."""
    setup = configparser.ConfigParser()
    setup.read(HERE.parents[1] / "setup.cfg", encoding="utf-8")
    scripts = setup["options.entry_points"]["console_scripts"].replace(" ", "").split()
    return pkgutil.resolve_name(dict(script.split("=") for script in scripts)["riskfuncs"])


def command(line, folder):
    """What the command prints. It must succeed."""
    with chdir(folder):
        result = CliRunner().invoke(entry_point(), line.split(), catch_exceptions=False)
    assert result.exit_code == 0, result.output
    return result.stdout


def run_job_sheet(path):
    """{(row, column): (text, link)} for the cells that the finished run fills in."""
    rows = [list(row) for row in openpyxl.load_workbook(path).active.values]
    with patch("platformdirs.user_cache_path", return_value=path.parent / "cache"):
        run = actions.start_batch(rows, str(path))
    filled, deadline = {}, time.monotonic() + _PATIENCE_SECONDS
    while time.monotonic() < deadline:
        (state, message, *_), *cells = actions.poll_batch(run)
        filled |= {(row, column): (text, link) for row, column, text, link, *_ in cells}
        if state != "running":
            assert state == "finished", message
            return filled
        time.sleep(0.05)
    actions.stop_batch(run)
    raise TimeoutError(f"{path.name} is still running.")
